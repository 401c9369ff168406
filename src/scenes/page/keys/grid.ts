import type { Tempo } from "../../../../rocket/tempo.ts";

const BEATS_A_BAR = 4;
export const SNAPS = ["row", "beat", "bar"] as const;
export type Snap = (typeof SNAPS)[number];

export function rowsIn(unit: Snap, { rpb }: Tempo): number {
  return unit === "row" ? 1 : unit === "beat" ? rpb : rpb * BEATS_A_BAR;
}

/** The nearest multiple of `step` from 0 on, or `home` where that is nearer, so that what is off the grid can stay. */
export function snapped(row: number, step: number, home?: number): number {
  const line = Math.max(0, Math.round(row / step) * step);
  return home !== undefined && Math.abs(row - home) <= Math.abs(row - line) ? home : line;
}

/** As musicians count, from 1.1. */
export function barAndBeat(row: number, { rpb }: Tempo): string {
  const beat = Math.floor(row / rpb);
  return `${Math.floor(beat / BEATS_A_BAR) + 1}.${(beat % BEATS_A_BAR) + 1}`;
}

/** The step of a slider, and of a nudged value: a round number, at most a hundredth of the range. */
export function valueStep([min, max]: readonly [number, number], whole: boolean): number {
  return whole ? 1 : 10 ** Math.floor(Math.log10((max - min || 1) / 100));
}
