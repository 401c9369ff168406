import { Floats } from "./arrays.as";
import { lanesOf } from "./math.as";

/** One line or point of a batch. Kernels move its fields four at a time, so their order matters. */
@unmanaged
export class Stroke {
  x0: f32;
  y0: f32;
  x1: f32;
  y1: f32;
  width: f32;
  color: u32;
  /** The brightness at either end. */
  start: f32;
  end: f32;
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
