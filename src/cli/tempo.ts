import { decodeMusic } from "../audio/decode-music.ts";
import { detectTempo, NEAR_RANGE } from "../audio/detect-tempo.ts";
import { InputError } from "../support/errors.ts";
import { numberArgument } from "./tracks/number-argument.ts";

export interface TempoOptions {
  readonly json?: boolean;
  readonly near?: string;
}

/** Prints a tune's tempo and first beat, as lines for the demo file or as JSON. */
export async function tempo(path: string, options: TempoOptions): Promise<void> {
  const { min, max } = NEAR_RANGE;
  const near =
    options.near === undefined
      ? undefined
      : numberArgument("--near", options.near, `a tempo from ${min} to ${max}`, (bpm) => bpm >= min && bpm <= max);
  const music = await decodeMusic(path);
  try {
    const { bpm, offset } = detectTempo(music, near);
    console.log(options.json ? JSON.stringify({ bpm, offset }) : `bpm: ${bpm}\nmusic_offset: ${offset}`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
