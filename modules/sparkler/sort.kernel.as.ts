import { choose, Floats, floor4, Ints, Slice, splat, splatInt, toInt } from "tapline/kernel";
import { AGE, fourAt, LIFE, X, Y, Z } from "./sparks.as";

export { AGE, FLOATS_A_SPARK, LIFE, TINT, VELOCITY, X, Y, Z } from "./sparks.as";

/** Space is halved this many times at most, along x, y and z in turn. */
export const DEEPEST = 12;
const SIDE = 1 << (DEEPEST / 3);
const CELLS = SIDE * SIDE * SIDE;
export const STARTS_LENGTH = CELLS + 3;
/** The index fills a cube of this half-side. Sparks beyond it are left out. */
export const EXTENT: f32 = 2.4;

function cellAlong(position: v128): v128 {
  return floor4((position + splat(EXTENT)) * splat(<f32>SIDE / (2 * EXTENT)));
}

function isInside(cell: v128): v128 {
  return (cell >= splat(0)) & (cell < splat(<f32>SIDE));
}

/** The bits of a cell's coordinate, with two zeros between each. */
function spread(cell: v128): v128 {
  const bits = toInt(cell);
  const pairs = (bits | (bits << 4)) & splatInt(0xc3);
  return (pairs | (pairs << 2)) & splatInt(0x249);
}

/** Sorts the places of the sparks by cell, so that those of cell n are `order` from `starts[n]` up to `starts[n + 1]`. */
export function sort(
  slice: Slice,
  sparks: Floats,
  capacity: i32,
  first: i32,
  count: i32,
  starts: Ints,
  order: Ints,
): void {
  const cells = changetype<Ints>(slice.scratch);
  for (let nth = 0; nth < count; nth += 4) {
    const four = fourAt(sparks, capacity, first + nth);
    const x = cellAlong(four.get4(X));
    const y = cellAlong(four.get4(Y));
    const z = cellAlong(four.get4(Z));
    const wanted = isInside(x) & isInside(y) & isInside(z) & (four.get4(AGE) < four.get4(LIFE));
    // Sparks that are dead or outside the cube go to a last cell that no search reaches.
    cells.set4(nth, choose(wanted, (spread(x) << 2) | (spread(y) << 1) | spread(z), splatInt(CELLS)));
  }
  memory.fill(changetype<usize>(starts), 0, 4 * STARTS_LENGTH);
  for (let nth = 0; nth < count; nth++) starts[cells[nth] + 2] = starts[cells[nth] + 2] + 1;
  for (let cell = 2, total = 0; cell < CELLS + 2; cell++) {
    total += starts[cell];
    starts[cell] = total;
  }
  for (let nth = 0; nth < count; nth++) {
    const at = starts[cells[nth] + 1];
    order[at] = (first + nth) & (capacity - 1);
    starts[cells[nth] + 1] = at + 1;
  }
}
