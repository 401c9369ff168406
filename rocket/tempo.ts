export interface Tempo {
  /** Beats a minute; may be fractional. */
  readonly bpm: number;
  /** Rows a beat. */
  readonly rpb: number;
}

/** Thousands of times the rounding error of these sums, yet only nanoseconds an hour into a demo. */
const TOLERANCE = 1e-12;

/**
 * The row at a time. A time that falls on a whole row but for rounding gives exactly that row, so
 * `rowAt(secondsAt(n))` is n, never just under it. A later time never gives an earlier row.
 */
export function rowAt(seconds: number, { bpm, rpb }: Tempo): number {
  const row = (seconds * bpm * rpb) / 60;
  const whole = Math.round(row);
  return Math.abs(row - whole) <= Math.abs(whole) * TOLERANCE ? whole : row;
}

/** The time at which a row starts. */
export function secondsAt(row: number, { bpm, rpb }: Tempo): number {
  return (row * 60) / (bpm * rpb);
}
