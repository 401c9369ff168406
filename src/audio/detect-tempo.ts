import { InputError } from "../support/errors.ts";
import type { Music } from "./music.ts";
import { exactTempo, roughTempo, type TempoRange } from "./tempo/beat-period.ts";
import { firstBeat, pulseAt } from "./tempo/beat-phase.ts";
import { excerptOf } from "./tempo/excerpt.ts";
import { onsetsOf } from "./tempo/onsets.ts";

export interface DetectedTempo {
  readonly bpm: number;
  /** The first beat, in seconds into the music. As `music_offset`, it puts that beat on row 0. */
  readonly offset: number;
}

/** The tempos that `near` may name. */
export const NEAR_RANGE = { min: 40, max: 300 } as const;

const USUAL_TEMPOS: TempoRange = { slowest: 59, fastest: 202, likeliest: 125 };
/** How far the tempo may be from `near`, as a ratio. */
const NEARNESS = 1.15;
const SHORTEST_SECONDS = 5;
const HEARD_SECONDS = 60;
/** Offbeats as strong as the beats are beats too, at this tempo. The slower it is, the weaker they may be. */
const ALWAYS_EVEN_BPM = 115;
/** Beats of which every other has under this share of the accent are offbeats, of half the tempo. */
const UNEVEN_ACCENTS = 0.35;
/** No tempo this slow or slower is halved. */
const NEVER_HALVED = 140;
/** A whole tempo is given if its grid drifts no more than this from the measured one over the excerpt. */
const UNSEEN_DRIFT_SECONDS = 0.004;

/**
 * Finds the steady tempo and the first beat of the music's first minute of sound. `near` is a rough tempo, which settles
 * doubts such as that between 87 and 174. Throws an InputError where there is no beat to find.
 */
export function detectTempo(music: Music, near?: number): DetectedTempo {
  const excerpt = excerptOf(music, HEARD_SECONDS);
  if (!excerpt) throw new InputError("the music is silent, so it has no tempo. Check that it is the right file.");
  if (excerpt.sounding < SHORTEST_SECONDS) {
    const length = `${Number(excerpt.sounding.toFixed(2))} s of sound`;
    throw new InputError(`${length} is too short to tell a tempo. Give at least ${SHORTEST_SECONDS} s.`);
  }
  const onsets = onsetsOf(excerpt);
  const range = near ? { slowest: near / NEARNESS, fastest: near * NEARNESS, likeliest: near } : USUAL_TEMPOS;
  const rough = roughTempo(onsets, range);
  if (rough === undefined) {
    throw new InputError(`the music has no steady beat${near ? ` near ${near} bpm` : ""}. Set "bpm" by ear.`);
  }
  let bpm = exactTempo(onsets, rough);
  if (bpm * 2 <= range.fastest && pulseAt(onsets, bpm).offbeat >= (bpm / ALWAYS_EVEN_BPM) ** 2) bpm *= 2;
  else if (!near && bpm > NEVER_HALVED && pulseAt(onsets, bpm / 2).offbeat < UNEVEN_ACCENTS) bpm /= 2;
  const isWhole = Math.abs(Math.round(bpm) / bpm - 1) * excerpt.sounding <= UNSEEN_DRIFT_SECONDS;
  bpm = Number(bpm.toFixed(isWhole ? 0 : 3));
  const offset = excerpt.start + firstBeat(excerpt, onsets, pulseAt(onsets, bpm), bpm);
  return { bpm, offset: Number(Math.max(0, offset).toFixed(3)) };
}
