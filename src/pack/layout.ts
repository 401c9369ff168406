/** The demo file, and the assets that keep their paths from it. */
export const DEMO_FOLDER = "demo";
/** The tracks, the music, the compiled modules and the assets from elsewhere. */
export const DATA_FOLDER = "data";
export const LICENSE_FOLDER = "licenses";
export const PLAYER_FOLDER = "player";

/** Not demo.yaml, which a module may read as an asset. */
export const DEMO_FILE = `${DEMO_FOLDER}/release.yaml`;
export const PLAYER_SCRIPT = `${PLAYER_FOLDER}/dist/tapline.js`;
export const LIBRARY_FOLDER = `${PLAYER_FOLDER}/lib`;
export const NODE_PROGRAM = `${PLAYER_FOLDER}/${process.platform === "win32" ? "node.exe" : "node"}`;
