import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import type { Result } from "./protocol.ts";
import type { ScenesHost } from "./scenes-host.ts";

export const MUSIC_FILE = /\.(wav|mp3|ogg|oga|opus|flac|m4a|aac|aiff?|mod|xm|it|s3m)$/i;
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

export async function detectTempoOf({ player }: ScenesHost, near: number | undefined): Promise<Result> {
  const music = player.music.playing?.music;
  if (!music) throw new InputError("this demo has no music to find a tempo in. Give it some first.");
  const { detectTempo, NEAR_RANGE } = await import("../audio/detect-tempo.ts");
  if (near !== undefined && (near < NEAR_RANGE.min || near > NEAR_RANGE.max)) {
    throw new InputError(`detect-tempo: "near" must be from ${NEAR_RANGE.min} to ${NEAR_RANGE.max} bpm.`);
  }
  const { bpm, offset } = detectTempo(music, near);
  return { bpm, offset, message: `${bpm} bpm, with the first beat at ${offset} s.` };
}
