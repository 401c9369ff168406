import { readdirSync } from "node:fs";
import { join } from "node:path";

const MUSIC_FILE = /\.(wav|mp3|ogg|oga|opus|flac|m4a|aac|aiff?|mod|xm|it|s3m)$/i;
const DEEPEST_FOLDER = 2;
const MOST_FILES = 200;

/** The music in a folder and just below it, by the paths that the `music` setting takes. */
export function listMusicFiles(folder: string, depth = 0): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.|^node_modules$/.test(name));
  const found = entries.flatMap((entry) => {
    if (!entry.isDirectory()) return MUSIC_FILE.test(entry.name) ? [entry.name] : [];
    try {
      const within = depth < DEEPEST_FOLDER ? listMusicFiles(join(folder, entry.name), depth + 1) : [];
      return within.map((path) => `${entry.name}/${path}`);
    } catch {
      // A folder that cannot be read has nothing to offer.
      return [];
    }
  });
  return found.sort().slice(0, MOST_FILES);
}
