import { realpathSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { entriesOf } from "../../rocket/locate-base.ts";
import { messageOf, type Report, TaplineError } from "../support/errors.ts";
import { HEADLESS_SDL, loadSdl } from "../support/sdl.ts";
import { LIBRARY_FOLDER, NODE_PROGRAM, PLAYER_FOLDER } from "./layout.ts";
import type { Licenses } from "./licenses.ts";
import { neededLibraries } from "./needed-libraries.ts";
import { EXECUTABLE, type Staging } from "./staging.ts";

/**
 * SDL, and what a distribution links it to that a desktop may lack. The C library and the display and sound libraries
 * must match the drivers and servers of the machine that plays, so they stay out.
 */
const CARRIED_LIBRARY = /^lib(SDL2|samplerate|Xss|decor)\b/;
/**
 * The C and C++ libraries, which every Linux has. An older copy of one would stop the graphics driver from loading.
 * Whatever else Node needs is carried.
 */
const BASIC_LIBRARY = /^(ld-|lib(c|m|dl|rt|pthread|util|resolv|stdc\+\+|gcc_s)\.)/;
const SYSTEM_DOCUMENTS = ["/usr/share/doc", "/usr/share/licenses"];

export interface Runtime {
  /** The system's shared libraries to take along, for Node and for an SDL that was built here. */
  readonly libraries: readonly string[];
  /** On Linux, the version of this machine's C library. */
  readonly glibc: string | undefined;
}

/** Looks at this Node and SDL, and refuses them where they could not play elsewhere. */
export function findRuntime(): Runtime {
  const build = Object.entries(process.config.variables);
  if (build.some(([key, value]) => /^node_shared(_|$)/.test(key) && String(value) === "true")) {
    throw new TaplineError(
      `Cannot pack: ${process.execPath} is linked to this system's libraries, and would not run elsewhere. ` +
        "Run tapline with a Node from nodejs.org.",
    );
  }
  Object.assign(process.env, HEADLESS_SDL);
  try {
    loadSdl();
  } catch (error) {
    throw new TaplineError(`Cannot pack without SDL, which opens the release's window: ${messageOf(error)}.`);
  }
  const { sharedObjects, header } = process.report.getReport() as {
    sharedObjects: string[];
    header: { glibcVersionRuntime?: string };
  };
  const isSystems = (path: string): boolean => !path.includes(join(sep, "@kmamal", "sdl", sep));
  const forNode = neededLibraries(process.execPath).filter((name) => !BASIC_LIBRARY.test(name));
  const isCarried = (name: string): boolean => CARRIED_LIBRARY.test(name) || forNode.includes(name);
  const libraries = sharedObjects.filter((path) => isCarried(basename(path)) && isSystems(path));
  return { libraries, glibc: header.glibcVersionRuntime };
}

export function stageRuntime({ libraries }: Runtime, staging: Staging, licenses: Licenses, report: Report): void {
  const node = realpathSync(process.execPath);
  const prefix = process.platform === "win32" ? dirname(node) : dirname(dirname(node));
  const documents = ["doc/nodejs", "doc/node", "licenses/nodejs"].map((folder) => join(prefix, "share", folder));
  const missing = (part: string): void => report(`warning: found no licence file for ${part}. Add it to the zip.`);
  staging.copy(node, NODE_PROGRAM, EXECUTABLE);
  if (!licenses.addFolder("node", `${process.versions.node}, MIT and others`, prefix, ...documents)) missing("Node");

  // The zlib licence asks for no notice with a binary.
  if (!libraries.some((path) => basename(path).startsWith("libSDL2"))) licenses.addFolder("SDL2", "Zlib");
  for (const path of libraries) {
    const name = basename(path);
    const part = /^lib(\w+)/.exec(name)?.[1] ?? name;
    staging.copy(path, `${LIBRARY_FOLDER}/${name}`, EXECUTABLE);
    const folders = [...documentFolders(part), dirname(dirname(realpathSync(path)))];
    if (!licenses.addFolder(`lib${part}`, name, ...folders)) missing(name);
  }
}

/** The libraries that the player's programs ask for and the release does not hold. Only Linux has any. */
export function librariesOfSystem(staging: Staging): string[] {
  const files = [...staging.files.keys()].filter((name) => name.startsWith(`${PLAYER_FOLDER}/`));
  const programs = files.filter((name) => name === NODE_PROGRAM || /\.(node|so[.\d]*)$/.test(name));
  const held = new Set(programs.map((name) => basename(name)));
  const needed = new Set(programs.flatMap((name) => neededLibraries(staging.pathOf(name))));
  return [...needed].filter((name) => !held.has(name)).sort();
}

/** Where Linux distributions keep a library's licence: libsdl2-2.0-0, libxss1, SDL2. */
function documentFolders(part: string): string[] {
  const pattern = new RegExp(`^(lib)?${part}[\\d.-]*$`, "i");
  return SYSTEM_DOCUMENTS.flatMap((folder) =>
    entriesOf(folder).flatMap(({ name, isFolder }) => (isFolder && pattern.test(name) ? [join(folder, name)] : [])),
  );
}
