// Each band of a picture is cut into at most 64 cells. A band's mark has a bit for each of its cells that was drawn in.
import { BAND_SHIFT, Band, Ints } from "tapline/kernel";

export const EVERY_CELL: i64 = -1;

/** A cell is 2 to this power of pixels wide, and so a whole number of cache lines. */
export function cellShift(band: Band): i32 {
  return max(26 - clz(band.width - 1), 4);
}

/** The bits of the cells from one column to another. */
export function cellsBetween(first: i32, last: i32, shift: i32): i64 {
  return ((<i64>2) << (last >> shift)) - ((<i64>1) << (first >> shift));
}

export function markOf(marks: Ints, band: Band): usize {
  return changetype<usize>(marks.from(2 * (band.top >> BAND_SHIFT)));
}

export function markCells(marks: Ints, band: Band, cells: i64): void {
  store<i64>(markOf(marks, band), load<i64>(markOf(marks, band)) | cells);
}
