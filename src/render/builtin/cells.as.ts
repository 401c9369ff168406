// Each band of a picture is cut into a few cells. A band's mark has a bit for each of its cells that was drawn in.
import { BAND_SHIFT, Band, Ints, ROUNDER, splat, toInt } from "tapline/kernel";

export const CELLS = 20;

/** A whole number of cache lines. */
export function cellWidth(width: i32): i32 {
  return ((width + 16 * CELLS - 1) / (16 * CELLS)) << 4;
}

/** 2 to the power of the cell that holds a column. */
function bitOf(column: v128, width: i32): v128 {
  const cell = (column + splat(0.5)) * splat(1 / <f32>cellWidth(width)) - splat(0.5);
  return i32x4.add((cell + splat(ROUNDER)) << 23, splat(1));
}

/** The bits of the cells from one column to another, each from 0 to `width`. */
export function cellsBetween(first: v128, last: v128, width: i32): v128 {
  return toInt(bitOf(last, width) * splat(2) - bitOf(first, width));
}

export function markCells(marks: Ints, band: Band, cells: v128): void {
  const pairs = cells | i32x4.shuffle(cells, cells, 2, 3, 0, 1);
  const own = marks.from(band.top >> BAND_SHIFT);
  own[0] = own[0] | i32x4.extract_lane(pairs, 0) | i32x4.extract_lane(pairs, 1);
}
