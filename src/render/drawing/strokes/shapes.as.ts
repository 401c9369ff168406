import { abs4, clamp4, Floats, lanesOf, max4, splat, sqrt4 } from "tapline/kernel";

export const LINE = 0;
export const CURVE = 1;
export const GLOW = 2;
export const GLOW_CURVE = 3;
export const SPARK = 4;

/** A stroke of fewer pixels would shimmer as it moves, so it is drawn this wide and dimmer. */
const THINNEST: f32 = 1.5;
/** The pixels over which a crisp edge fades. */
export const EDGE: f32 = 1.4;

export function hasFlatEnds(shape: i32): bool {
  return shape === CURVE || shape === GLOW_CURVE;
}

export function hasHalo(shape: i32): bool {
  return shape === GLOW || shape === GLOW_CURVE;
}

/** One field of four records: x0, y0, x1, y1, width, colour, and the brightness at either end. */
export function field(a: Floats, b: Floats, c: Floats, d: Floats, index: i32): v128 {
  const half = index & 4;
  return lanesOf(a.get4(half), b.get4(half), c.get4(half), d.get4(half), index & 3);
}

/** The width that is drawn, from the width that was asked for; both in pixels. */
export function drawnWidth(width: v128): v128 {
  return clamp4(width, splat(THINNEST), splat(16384));
}

/** The distance from a stroke's axis at which its light ends. */
export function reachOf(shape: i32, width: v128): v128 {
  if (shape === SPARK) return width * splat(0.94);
  if (hasHalo(shape)) return width * splat(2);
  return width * splat(0.5) + splat(0.93) - splat(0.42) / width;
}

/** How far a stroke extends from its middle along an axis, to which its direction has these two components. */
export function extentOf(shape: i32, along: v128, across: v128, halfLength: v128, reach: v128): v128 {
  if (hasFlatEnds(shape)) return abs4(along) * (halfLength + splat(0.5)) + abs4(across) * reach;
  if (shape !== SPARK) return abs4(along) * halfLength + reach;
  const major = along * (halfLength + reach);
  const minor = across * reach;
  const extent = sqrt4(major * major + minor * minor);
  // The outermost sliver has under 3% of the light.
  return max4(extent * splat(0.92), extent - splat(0.4));
}
