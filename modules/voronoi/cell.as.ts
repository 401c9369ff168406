// Sites lie in rows, each site in a slot of its own, so a cell's neighbours are found without a search.
import { Floats } from "tapline/kernel";

export const CELL_BYTES = 256;
export const MOST_EDGES = 14;

/** A convex polygon, in pixels. */
@unmanaged
export class Cell {
  x: f32;
  y: f32;
  top: f32;
  bottom: f32;
  left: f32;
  right: f32;
  color: u32;
  edgeCount: i32;

  /** The distance inside an edge is [0] × x + [1] × y + [2]. */
  @inline edge(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + 32 + 16 * index);
  }
}

export function cellAt(shapes: Floats, index: i32): Cell {
  return changetype<Cell>(changetype<usize>(shapes) + CELL_BYTES * index);
}

/** The first site of a row. */
export function rowStart(row: i32, count: i32, rows: i32): i32 {
  return <i32>((<i64>row * count) / rows);
}
