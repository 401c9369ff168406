// Light that changes slowly across a picture, as `level × gain + offset` for each channel. It is worked out at every
// fourth pixel and interpolated between, for far less than the cost of unpacking pixels to floats.
import { Floats } from "./arrays.as";
import { min4, splat } from "./math.as";
import { pairUp } from "./samples.as";

export const LARGEST_GAIN: f32 = 7.99;

/**
 * Packs gains, from 0 to `LARGEST_GAIN`, with offsets that are not negative, where 1 is white. `gradePixels` takes
 * one pixel's four channels to a vector; `i16x8.avgr_u` gives the grading halfway between two.
 */
export function grading(gain: v128, offset: v128): v128 {
  // Each sum leaves a whole number in a float's low bits: 4096ths of the gain, and 64ths of a level.
  return pairUp(gain + splat(3072), (min4(offset, splat(2)) * splat(255) + splat(196608)) << 16);
}

/** The grading at an index, from 0 to 3 quarters of the way from one row of gradings to the next. */
export function gradingBetween(above: Floats, below: Floats, quarters: i32, at: i32): v128 {
  if (quarters === 0) return above.get4(at);
  const middle = i16x8.avgr_u(above.get4(at), below.get4(at));
  return quarters === 2 ? middle : i16x8.avgr_u(middle, quarters === 1 ? above.get4(at) : below.get4(at));
}

/**
 * Grades four pixels, going from the first one's grading towards that of the pixel after the last.
 * Where they are `dithered`, each pair gets 64ths of a level added to its eight 16-bit channels.
 */
export function gradePixels(
  pixels: v128,
  from: v128,
  to: v128,
  dithered: bool,
  leftDither: v128,
  rightDither: v128,
): v128 {
  const middle = i16x8.avgr_u(from, to);
  const left = gradePair(i16x8.extend_low_i8x16_u(pixels), from, i16x8.avgr_u(from, middle), dithered, leftDither);
  const right = gradePair(i16x8.extend_high_i8x16_u(pixels), middle, i16x8.avgr_u(middle, to), dithered, rightDither);
  return i8x16.narrow_i16x8_u(left, right);
}

function gradePair(levels: v128, first: v128, second: v128, dithered: bool, dither: v128): v128 {
  const unit = i16x8.splat(64);
  const a = i32x4.dot_i16x8_s(i16x8.shuffle(levels, unit, 0, 8, 1, 9, 2, 10, 3, 11), first);
  const b = i32x4.dot_i16x8_s(i16x8.shuffle(levels, unit, 4, 12, 5, 13, 6, 14, 7, 15), second);
  if (!dithered) return i16x8.narrow_i32x4_s(a >> 12, b >> 12);
  return i16x8.shr_u(i16x8.add(i16x8.narrow_i32x4_s(a >> 6, b >> 6), dither), 6);
}
