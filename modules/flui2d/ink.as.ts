// The ink is carried on a finer grid than the flow, so that it can be drawn out into threads.
// A cell is how much there is of each of four inks, as 16-bit integers from 0 to FULL.
import { Bytes, toInt } from "tapline/kernel";

export const WIDTH = 512;
export const HEIGHT = 256;
export const CELL_BYTES = 8;
/** There is a border of spare cells. */
export const ROW_BYTES = (WIDTH + 4) * CELL_BYTES;
export const INK_BYTES = ROW_BYTES * (HEIGHT + 2);
export const FULL: f32 = 32767;

export function inkRow(ink: Bytes, y: i32): usize {
  return ink + (y + 1) * ROW_BYTES + 2 * CELL_BYTES;
}

/** The first two of four integers, each across the four inks of a cell. */
export function firstPair(values: v128): v128 {
  return i16x8.shuffle(values, values, 0, 0, 0, 0, 2, 2, 2, 2);
}

export function secondPair(values: v128): v128 {
  return i16x8.shuffle(values, values, 4, 4, 4, 4, 6, 6, 6, 6);
}

/** Shares from 0 to 1 in the form that `towards` takes. */
export function fractions(shares: v128): v128 {
  return toInt(shares * f32x4.splat(FULL));
}

export function towards(from: v128, to: v128, fraction: v128): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(to, from), fraction));
}
