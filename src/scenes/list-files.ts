import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isTransitionShader } from "../shader/scene-for-shader.ts";

export const MUSIC_FILE = /\.(wav|mp3|ogg|oga|opus|flac|m4a|aac|aiff?|mod|xm|it|s3m)$/i;
const SCENE_SHADER_FILE = /\.(glsl|frag|fs|fsh|shader|txt)$/i;
/** A larger file is not read to see whether it is a transition. */
const LARGEST_TRANSITION_BYTES = 2 ** 18;
const DEEPEST_FOLDER = 2;
const MOST_FILES = 200;

export function listMusicFiles(folder: string): string[] {
  return listFiles(folder, (path) => MUSIC_FILE.test(path));
}

export function listTransitionFiles(folder: string): string[] {
  return listFiles(folder, (path) => {
    if (!SCENE_SHADER_FILE.test(path)) return false;
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LARGEST_TRANSITION_BYTES && isTransitionShader(readFileSync(path, "utf8"));
  });
}

/** The files in a folder and just below it that pass a test, by the paths that settings take. */
function listFiles(folder: string, passes: (path: string) => boolean, depth = 0): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.|^node_modules$/.test(name));
  const found = entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    try {
      if (!entry.isDirectory()) return passes(path) ? [entry.name] : [];
      const within = depth < DEEPEST_FOLDER ? listFiles(path, passes, depth + 1) : [];
      return within.map((name) => `${entry.name}/${name}`);
    } catch {
      // What cannot be read has nothing to offer.
      return [];
    }
  });
  return found.sort().slice(0, MOST_FILES);
}
