import { Floats } from "./arrays.as";
import { splat } from "./math.as";

/** Lane `lane` (a constant) of each of four vectors: one row of their transpose. */
export function lanesOf(a: v128, b: v128, c: v128, d: v128, lane: i32): v128 {
  const ab = lane < 2 ? i32x4.shuffle(a, b, 0, 4, 1, 5) : i32x4.shuffle(a, b, 2, 6, 3, 7);
  const cd = lane < 2 ? i32x4.shuffle(c, d, 0, 4, 1, 5) : i32x4.shuffle(c, d, 2, 6, 3, 7);
  return (lane & 1) === 0 ? i64x2.shuffle(ab, cd, 0, 2) : i64x2.shuffle(ab, cd, 1, 3);
}

function scatter(records: Floats, a: v128, b: v128, c: v128, d: v128): void {
  records.set4(0, lanesOf(a, b, c, d, 0));
  records.set4(8, lanesOf(a, b, c, d, 1));
  records.set4(16, lanesOf(a, b, c, d, 2));
  records.set4(24, lanesOf(a, b, c, d, 3));
}

/**
 * Places four strokes, from `index`, in the array that `Strokes.reserve` gives. Positions are in view units.
 * Equal ends make a point; NaN hides a stroke.
 */
export function placeStrokes(records: Floats, index: i32, x0: v128, y0: v128, x1: v128, y1: v128): void {
  scatter(records.from(index << 3), x0, y0, x1, y1);
}

/** Gives four strokes their width in pixels at 1080 lines, their packed colour and the brightness at each end. */
export function styleStrokes(records: Floats, index: i32, width: v128, color: v128, start: v128, end: v128): void {
  scatter(records.from((index << 3) + 4), width, color, start, end);
}

function transform(row: Floats, x: v128, y: v128, z: v128): v128 {
  return row.splat(0) * x + row.splat(1) * y + (row.splat(2) * z + row.splat(3));
}

/** How much larger four points look than at the target of a `Camera`, given its `matrix`. NaN behind it. */
export function nearness(camera: Floats, x: v128, y: v128, z: v128): v128 {
  const depth = transform(camera.from(8), x, y, z);
  return (splat(1) / depth) | (depth < splat(0.05));
}

/** The view x of four points, given their `nearness`. */
export function projectX(camera: Floats, x: v128, y: v128, z: v128, near: v128): v128 {
  return transform(camera, x, y, z) * near;
}

export function projectY(camera: Floats, x: v128, y: v128, z: v128, near: v128): v128 {
  return transform(camera.from(4), x, y, z) * near;
}
