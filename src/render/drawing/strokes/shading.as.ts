import { addPixels, Band, clamp4, Floats, Ints, max4, min4, Paint, saturate, shade, splat } from "tapline/kernel";
import {
  COLOR,
  CORNER,
  HALF_LENGTH,
  LEVEL,
  LEVEL_PER_U,
  REACH,
  SHARPNESS,
  SIZE,
  U,
  U_PER_X,
  U_PER_Y,
  V,
  V_PER_X,
  V_PER_Y,
} from "./patches.as";
import { haloAt, hasFlatEnds, hasHalo, SPARK } from "./shapes.as";

export const OWN_COLOR = 0;
export const TEXTURED = 1;
export const SHADOW = 2;

/** The light on four pixels, from 0 to 255; up to 510 in a halo's core. */
function lightAt(shape: i32, ink: i32, patch: Floats, u: v128, v: v128, halfPixel: v128): v128 {
  if (shape === SPARK) {
    const root = max4(patch.splat(LEVEL) - u * u - v * v, splat(0));
    return root * root;
  }
  const halfLength = patch.splat(HALF_LENGTH);
  const nearest = clamp4(u, -halfLength, halfLength);
  let level = patch.splat(LEVEL) + nearest * patch.splat(LEVEL_PER_U);
  let squared = v * v;
  if (hasFlatEnds(shape)) {
    // The share of the pixel that lies between the ends. Those of neighbouring segments add up to one.
    const inside = min4(u + halfPixel, halfLength) - max4(u - halfPixel, -halfLength);
    level = level * max4(inside, splat(0)) * patch.splat(REACH);
  } else {
    squared = squared + (u - nearest) * (u - nearest);
  }
  if (hasHalo(shape) && ink !== SHADOW) return haloAt(squared) * level;
  const cover = hasHalo(shape) ? saturate(splat(1) - squared) : saturate((splat(1) - squared) * patch.splat(SHARPNESS));
  return cover * cover * level;
}

/** Small floats as whole numbers, in both 16-bit halves of each lane. */
function toHalves(levels: v128): v128 {
  return i8x16.swizzle(levels + splat(12582912), i8x16(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13));
}

/** A colour at levels up to 255. It rounds, so that thousands of faint strokes add up to what they should. */
function dimmed(color: v128, levels: v128): v128 {
  const low = i16x8.splat(255);
  const rounding = i16x8.splat(191);
  const even = i16x8.add(i16x8.mul(color & low, levels), rounding);
  const odd = i16x8.add(i16x8.mul(i16x8.shr_u(color, 8), levels), rounding);
  return i16x8.shr_u(even, 8) | v128.andnot(odd, low);
}

function lit(shape: i32, ink: i32, color: v128, light: v128): v128 {
  const levels = toHalves(light);
  if (!hasHalo(shape)) return dimmed(color, levels);
  const full = i16x8.splat(255);
  const colored = dimmed(color, i16x8.min_s(levels, full));
  if (ink === TEXTURED) return colored;
  const excess = i16x8.sub_sat_u(levels, full);
  return addPixels(colored, excess | i16x8.shl(excess, 8));
}

export function drawPatch(band: Band, shape: i32, ink: i32, patch: Floats, shadow: f32, paint: Paint): void {
  const corner = changetype<Ints>(patch)[CORNER];
  const size = changetype<Ints>(patch)[SIZE];
  const top = band.top + (corner >>> 16);
  const stride = band.stride;
  const height = (size & 15) * stride;
  const color = patch.splat(COLOR);
  const uPerY = patch.splat(U_PER_Y);
  const vPerY = patch.splat(V_PER_Y);
  const halfPixel = splat(0.5) / patch.splat(REACH);
  let column = changetype<usize>(band.row(top).from(corner & 0xffff));
  const end = column + (size & ~15);
  // A texture has the frame's size, and so its stride.
  const toTexture = ink === TEXTURED ? changetype<usize>(paint.row(top)) - changetype<usize>(band.row(top)) : 0;
  let x = f32x4(0, 1, 2, 3);
  do {
    let u = patch.splat(U) + x * patch.splat(U_PER_X);
    let v = patch.splat(V) + x * patch.splat(V_PER_X);
    let at = column;
    do {
      const light = lightAt(shape, ink, patch, u, v, halfPixel);
      const below = v128.load(at);
      if (ink === SHADOW) v128.store(at, shade(below, toHalves(splat(256) - min4(light, splat(255)) * splat(shadow))));
      else
        v128.store(at, addPixels(below, lit(shape, ink, ink === TEXTURED ? v128.load(at + toTexture) : color, light)));
      u = u + uPerY;
      v = v + vPerY;
      at += stride;
    } while (at !== column + height);
    x = x + splat(4);
    column += 16;
  } while (column !== end);
}
