import { InputError } from "../support/errors.ts";
import type { Result } from "./protocol.ts";
import type { ScenesHost } from "./scenes-host.ts";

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
