import { END_SCENE } from "../../../rkt/rkt-settings.ts";
import type { SceneSpan } from "../../../rkt/scene-spans.ts";
import { clamp } from "../../../support/math.ts";
import { type Keys, keyAt, keyBeside, keysWithin, valueAt, withKeys, withRange } from "./key-list.ts";

/** The rows in which the scene track shows one scene. A cut is the row at which a clip starts. */
export type Clip = SceneSpan;

/** Takes every key as a step. */
export function clipsOf(keys: Keys): Clip[] {
  const starts = keysWithin(opened(keys), 0, Number.POSITIVE_INFINITY)
    .map(([from, value]) => ({ slot: Math.trunc(value), from }))
    .filter(({ slot }, index, all) => slot !== all[index - 1]?.slot);
  return starts.map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? Number.POSITIVE_INFINITY }));
}

/** Whether the track glides from one number to another, and so passes through scenes that have no key. */
export function glides(keys: Keys): boolean {
  return keys.some(([, value, type], index) => type !== 0 && (keys[index + 1]?.[1] ?? value) !== value);
}

export function clipAt(clips: readonly Clip[], row: number): Clip | undefined {
  return clips.findLast(({ from }) => from <= row) ?? clips[0];
}

export function isEnd(clip: Clip | undefined): boolean {
  return clip?.slot === END_SCENE;
}

/** A track's first key holds back to row 0, so the opening scene needs a key there before another is put near it. */
function opened(keys: Keys): Keys {
  return keyAt(keys, 0) ? keys : withKeys(keys, [[0, valueAt(keys, 0) ?? 0, 0]]);
}

/** How far the keys in the rows `from` to `to` can go towards `rows` and leave their neighbours a row each. */
export function roomToMove(keys: Keys, from: number, to: number, rows: number): number {
  const earliest = (keyBeside(keys, from, -1)?.[0] ?? 0) + 1;
  const latest = (keyBeside(keys, to, 1)?.[0] ?? Number.POSITIVE_INFINITY) - 1;
  return clamp(rows, earliest - from, latest - to);
}

/** Shows a scene from a row to the next cut. At or past the end, it is added there, and lasts `rows`. */
export function withClip(keys: Keys, slot: number, row: number, rows: number): { keys: Keys; row: number } {
  const end = clipsOf(keys).find(isEnd)?.from;
  if (end === undefined || row < end) return { keys: withKeys(opened(keys), [[row, slot, 0]]), row };
  const from = Math.ceil(end);
  const added: Keys = [
    [from, slot, 0],
    [from + rows, END_SCENE, 0],
  ];
  return { keys: withRange(keys, from, from + rows, added), row: from };
}

/** The clip before takes its rows, or for the first, the one after. */
export function withoutClip(keys: Keys, { from, to }: Clip): Keys {
  const rest = keys.filter(([row]) => row < from || row >= to);
  const [first, ...others] = rest;
  return from === 0 && first && first[0] > 0 ? [[0, first[1], first[2]], ...others] : rest;
}

/** Cuts that are later than the new end stay, for when the end is moved back. */
export function withEnd(keys: Keys, row: number): Keys {
  const rest = keys.filter(([, value]) => value !== END_SCENE);
  return withKeys(opened(rest), [[row, END_SCENE, 0]]);
}
