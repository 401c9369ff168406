import { abs4, addPixels, Band, clamp4, Floats, Ints, max4, min4, Paint, ROUNDER, shade, splat } from "tapline/kernel";
import * as Patch from "./patches.as";
import { GLOW_CURVE, hasFlatEnds, hasHalo, SPARK } from "./shapes.as";

export const OWN_COLOR = 0;
export const TEXTURED = 1;
export const SHADOW = 2;

/** Stands in for the Paint where the ink reads no texture. */
export function noPaint(): Paint {
  return changetype<Paint>(0);
}

/** From about 1 on a stroke's axis to 0 at its reach, given the squared distance in units of that reach. */
function profile(shape: i32, ink: i32, squared: v128, sharpness: v128): v128 {
  const one = splat(1);
  const floor = splat(Patch.HALO_FLOOR);
  if (hasHalo(shape) && ink !== SHADOW) return max4(floor / (floor + squared), floor) - floor;
  const rest = max4(one - squared, splat(0));
  if (hasHalo(shape)) return rest * rest;
  const cover = min4(rest * sharpness, one);
  return cover * cover;
}

/** Small floats to which ROUNDER was added, as whole numbers in both 16-bit halves of each lane. */
function toHalves(rounded: v128): v128 {
  return i8x16.swizzle(rounded, i8x16(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13));
}

/** A colour at levels up to 256. Rounding lets thousands of faint strokes add up to what they should. */
function dimmed(color: v128, levels: v128, rounded: bool): v128 {
  const low = i16x8.splat(255);
  const even = i16x8.mul(color & low, levels);
  const odd = i16x8.mul(i16x8.shr_u(color, 8), levels);
  if (!rounded) return i16x8.shr_u(even, 8) | (odd & i16x8.splat(-256));
  const half = i16x8.splat(128);
  return i16x8.shr_u(i16x8.add(even, half), 8) | (i16x8.add(odd, half) & i16x8.splat(-256));
}

/** The pixels to add for light from 0 to 256; in a halo up to 511, where the excess is white. */
function lit(shape: i32, ink: i32, extreme: bool, color: v128, light: v128): v128 {
  const levels = toHalves(light + splat(ROUNDER));
  if (!hasHalo(shape)) return dimmed(color, levels, true);
  if (!extreme) return dimmed(color, levels, false);
  const usual = i16x8.min_s(levels, i16x8.splat(256));
  if (ink === TEXTURED) return dimmed(color, usual, false);
  const excess = i8x16.swizzle(i16x8.sub(levels, usual), i8x16(0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12));
  return addPixels(dimmed(color, usual, false), excess);
}

/** A patch that is not `nearEnd` lies wholly between its stroke's ends, which spares a third of the work. */
export function drawPatch(
  band: Band,
  shape: i32,
  ink: i32,
  nearEnd: bool,
  extreme: bool,
  patch: Floats,
  shadow: f32,
  paint: Paint,
): void {
  const size = changetype<Ints>(patch)[Patch.SIZE];
  const step = shape === SPARK ? band.stride : changetype<Ints>(patch)[Patch.STEP];
  const height = (size & 15) * step;
  const color = patch.splat(Patch.COLOR);
  const darkness = splat(shadow);
  // A spark's level is a root, so its shadow is scaled for each pixel.
  const scaled = ink === SHADOW && shape !== SPARK;
  const level = scaled ? patch.splat(Patch.LEVEL) * darkness : patch.splat(Patch.LEVEL);
  const levelPerU = scaled ? patch.splat(Patch.LEVEL_PER_U) * darkness : patch.splat(Patch.LEVEL_PER_U);
  const halfLength = patch.splat(Patch.HALF_LENGTH);
  const sharpness = patch.splat(Patch.SHARPNESS);
  const mostInside = min4(halfLength + halfLength - splat(1), splat(1));
  const uPerY = patch.splat(Patch.U_PER_Y);
  const vPerY = patch.splat(Patch.V_PER_Y);
  let column = <usize>changetype<Ints>(patch)[Patch.CORNER];
  const end = column + (size & ~15);
  // A texture has the frame's size, and so its stride.
  const toTexture =
    ink === TEXTURED ? changetype<usize>(paint.row(band.top)) - changetype<usize>(band.row(band.top)) : 0;
  let x = f32x4(0, 1, 2, 3);
  do {
    let u = patch.splat(Patch.U) + x * patch.splat(Patch.U_PER_X);
    let v = patch.splat(Patch.V) + x * patch.splat(Patch.V_PER_X);
    let levelHere = level + u * levelPerU;
    let levelPerY = uPerY * levelPerU;
    if (shape === GLOW_CURVE) {
      const kept = abs4(x - patch.splat(Patch.KEPT_MIDDLE)) < patch.splat(Patch.KEPT_HALF);
      levelHere = levelHere & kept;
      levelPerY = levelPerY & kept;
    }
    let at = column;
    const bottom = column + height;
    do {
      let light: v128;
      if (shape === SPARK) {
        const root = max4(level - u * u - v * v, splat(0));
        light = root * root;
      } else if (!nearEnd) {
        light = profile(shape, ink, v * v, sharpness) * levelHere;
      } else if (hasFlatEnds(shape)) {
        // The share of the pixel that lies between the ends: those of neighbouring segments add up to one.
        const inside = clamp4(halfLength - abs4(u), splat(0), mostInside);
        light = profile(shape, ink, v * v, sharpness) * (levelHere * inside);
      } else {
        const nearest = clamp4(u, -halfLength, halfLength);
        const beyond = u - nearest;
        light = profile(shape, ink, v * v + beyond * beyond, sharpness) * (level + nearest * levelPerU);
      }
      if (shape === GLOW_CURVE && extreme) light = max4(light, splat(0));
      const below = v128.load(at);
      if (ink === SHADOW) {
        if (!scaled) light = light * darkness;
        else if (extreme) light = min4(light, darkness * splat(256));
        v128.store(at, shade(below, toHalves(splat(ROUNDER + 256) - light)));
      } else {
        v128.store(
          at,
          addPixels(below, lit(shape, ink, extreme, ink === TEXTURED ? v128.load(at + toTexture) : color, light)),
        );
      }
      u = u + uPerY;
      v = v + vPerY;
      levelHere = levelHere + levelPerY;
      at += step;
    } while (at !== bottom);
    x = x + splat(4);
    column += 16;
  } while (column !== end);
}
