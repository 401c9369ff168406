// A pixel is the bytes R, G, B, 255. Everything here takes and gives four pixels, and keeps them opaque.
import { saturate, splat, splatInt, toFloat, toInt } from "./math.as";

/** One packed pixel. The module passes [r, g, b] from 0 to 1. */
export type Color = u32;

export const BLACK: Color = 0xff000000;

/** Packs channels from 0 to 1; others are clamped. */
export function pack(r: v128, g: v128, b: v128): v128 {
  const full = splat(255);
  return packLevels(r * full, g * full, b * full);
}

/** Packs channels from 0 to 255; others, up to ±2²², are clamped by the narrowing itself. */
export function packLevels(r: v128, g: v128, b: v128): v128 {
  const planes = i8x16.narrow_i16x8_u(
    i16x8.narrow_i32x4_s(toInt(r), toInt(g)),
    i16x8.narrow_i32x4_s(toInt(b), splatInt(255)),
  );
  return i8x16.swizzle(planes, i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

export function red(pixels: v128): v128 {
  return toFloat(pixels & splatInt(255)) * splat(1 / <f32>255);
}

export function green(pixels: v128): v128 {
  return red(pixels >>> 8);
}

export function blue(pixels: v128): v128 {
  return red(pixels >>> 16);
}

/** A share from 0 to 1 for each pixel, in the form that `blend` and `shade` take: 0 to 256 in both 16-bit halves. */
export function weights(share: v128): v128 {
  const whole = toInt(saturate(share) * splat(256));
  return whole | (whole << 16);
}

/** From `a` to `b` by `weights`; exact at both ends. */
export function blend(a: v128, b: v128, weight: v128): v128 {
  const low = i16x8.splat(255);
  const rest = i16x8.sub(i16x8.splat(256), weight);
  const even = i16x8.add(i16x8.mul(a & low, rest), i16x8.mul(b & low, weight));
  const odd = i16x8.add(i16x8.mul(i16x8.shr_u(a, 8), rest), i16x8.mul(i16x8.shr_u(b, 8), weight));
  return i16x8.shr_u(even, 8) | v128.andnot(odd, low);
}

/** Darkens towards black by `weights`. */
export function shade(pixels: v128, weight: v128): v128 {
  const low = i16x8.splat(255);
  const even = i16x8.shr_u(i16x8.mul(pixels & low, weight), 8);
  return even | v128.andnot(i16x8.mul(i16x8.shr_u(pixels, 8), weight), low) | splatInt(BLACK);
}

export function addPixels(a: v128, b: v128): v128 {
  return i8x16.add_sat_u(a, b);
}

/** Exact where either side is white. */
export function multiplyPixels(a: v128, b: v128): v128 {
  const low = i16x8.splat(255);
  const even = i16x8.add(i16x8.mul(a & low, b & low), low);
  const odd = i16x8.add(i16x8.mul(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)), low);
  return i16x8.shr_u(even, 8) | v128.andnot(odd, low);
}

export function screenPixels(a: v128, b: v128): v128 {
  return ~multiplyPixels(~a, ~b);
}

/** Each pixel's alpha in all four of its bytes. */
export function alphas(pixels: v128): v128 {
  return i8x16.swizzle(pixels, i8x16(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
}

/** Offsets below half a level for four pixels of row y. Added before `packLevels`, they keep gradients from banding. */
export function dither(y: i32): v128 {
  const even = y & 2 ? f32x4(3, 11, 1, 9) : f32x4(0, 8, 2, 10);
  const odd = y & 2 ? f32x4(15, 7, 13, 5) : f32x4(12, 4, 14, 6);
  return ((y & 1 ? odd : even) - splat(7.5)) * splat(1 / <f32>16);
}
