import type { Key, KeyType, Track } from "../../rocket/track.ts";
import { clamp } from "../support/math.ts";
import { asin, sin } from "../support/portable-math.ts";
import { END_SCENE } from "./rkt-settings.ts";

/** The rows from `from` up to `to` in which the scene track shows one slot. */
export interface SceneSpan {
  readonly slot: number;
  readonly from: number;
  readonly to: number;
}

/** The slot that the scene track picks at a row. Where its curve is not a number, there is no such slot. */
export function slotAt(track: Track, row: number): number {
  const slot = Math.trunc(track.valueAt(row)) + 0;
  return Number.isNaN(slot) ? -1 : slot;
}

/** The whole timeline from row 0, in order; the last span never ends. */
export function sceneSpans(track: Track): SceneSpan[] {
  const keys = track.keys();
  const changes = keys.flatMap((key, index) => [key.row, ...crossings(key, keys[index + 1])]);
  const starts = [0, ...changes.filter((row) => row > 0)];
  const spans: { slot: number; from: number; to: number }[] = [];
  for (const [index, from] of starts.entries()) {
    const to = starts[index + 1] ?? Number.POSITIVE_INFINITY;
    if (to <= from) continue;
    const slot = slotAt(track, Number.isFinite(to) ? (from + to) / 2 : from);
    const last = spans.at(-1);
    if (last?.slot === slot) last.to = to;
    else spans.push({ slot, from, to });
  }
  return spans;
}

/** The rows between two keys at which the curve passes a whole number. */
function crossings(key: Key, next: Key | undefined): number[] {
  if (!next || key.type === 0 || !Number.isFinite(next.value - key.value)) return [];
  const low = clamp(Math.min(key.value, next.value), -END_SCENE, END_SCENE + 2);
  const high = clamp(Math.max(key.value, next.value), -END_SCENE, END_SCENE + 2);
  const rows: number[] = [];
  for (let whole = Math.floor(low) + 1; whole < high; whole++) {
    rows.push(key.row + (next.row - key.row) * inverseCurve(key.type, (whole - key.value) / (next.value - key.value)));
  }
  return next.value > key.value ? rows : rows.reverse();
}

function inverseCurve(type: KeyType, share: number): number {
  if (type === 2) return 0.5 - sin(asin(1 - 2 * share) / 3);
  return type === 3 ? Math.sqrt(share) : share;
}
