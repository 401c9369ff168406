import { choose, Floats, Ints, min4, splat, splatInt, toFloat } from "tapline/kernel";

// The smooth count of an orbit is n − log₂ log₂ |zₙ|², which is the same for every n once z is large. So escape need
// only be tested after each pass of five iterations, and a float's bits serve as both logarithms.

const SHADE_BITS = 7;
export const SHADES_AN_ITERATION = 1 << SHADE_BITS;
export const ITERATIONS_A_PASS = 5;
/** The palette starts this many iterations below a count of zero. */
export const LEAD = 4;
/** Bounds on |z|²: a pass takes the first to 2¹²⁵, and anything beyond the second had escaped before the pass. */
const ESCAPED: f32 = 15;
const STALE: f32 = 2e38;
/** Floats in the record of two vectors of points in orbit: x and y of each, and the place of their results. */
const ORBIT = 20;

/** Takes four points through a pass, stores them at `next`, and gives |z|². */
function iterate(x: v128, y: v128, cx: v128, cy: v128, next: Floats): v128 {
  // Every other step keeps y halved, which spares a doubling.
  const halfCy = cy * splat(0.5);
  const x1 = x * x - y * y + cx;
  const half1 = x * y + halfCy;
  const twice1 = half1 * splat(4);
  const x2 = x1 * x1 + cx - half1 * twice1;
  const y2 = x1 * twice1 + cy;
  const x3 = x2 * x2 - y2 * y2 + cx;
  const half3 = x2 * y2 + halfCy;
  const twice3 = half3 * splat(4);
  const x4 = x3 * x3 + cx - half3 * twice3;
  const y4 = x3 * twice3 + cy;
  const x5 = x4 * x4 - y4 * y4 + cx;
  const y5 = (x4 + x4) * y4 + cy;
  next.set4(0, x5);
  next.set4(4, y5);
  return x5 * x5 + y5 * y5;
}

/** The address of the palette's entry for a logarithm whose float has no bits set. */
export function originOf(palette: Ints, pass: i32): v128 {
  return splatInt(changetype<i32>(palette.from((pass * ITERATIONS_A_PASS + LEAD + 150) << SHADE_BITS)));
}

/** The palette's addresses for four values of |z|². Adding 1 keeps them smooth for orbits that never escape. */
function shadeOf(squared: v128, origin: v128): v128 {
  const logarithm = toFloat(i32x4.sub(squared + splat(1.001), splat(1)));
  return i32x4.sub(origin, (logarithm >>> (23 - SHADE_BITS)) << 2);
}

/** Keeps the record at `next` only if one of its points is still in orbit. */
function keepIfInOrbit(next: Floats, place: i32, upper: v128, lower: v128): Floats {
  changetype<Ints>(next)[16] = place;
  return next.from(v128.any_true((upper < splat(ESCAPED)) | (lower < splat(ESCAPED))) ? ORBIT : 0);
}

/**
 * Takes four points, and four more that are a step from them, through the first pass. Their shades go to one place in
 * `upper` and in `lower`. Gives the end of the records.
 */
export function launch(
  end: Floats,
  x: v128,
  y: v128,
  stepX: f32,
  stepY: f32,
  constant: Floats,
  origin: v128,
  upper: Ints,
  lower: Ints,
  place: i32,
): Floats {
  const cx = constant.splat(0);
  const cy = constant.splat(1);
  const above = iterate(x, y, cx, cy, end);
  const below = iterate(x + splat(stepX), y + splat(stepY), cx, cy, end.from(8));
  upper.set4(place, shadeOf(min4(above, splat(STALE)), origin));
  lower.set4(place, shadeOf(min4(below, splat(STALE)), origin));
  return keepIfInOrbit(end, place, above, below);
}

/** Takes the recorded blocks through one more pass, and gives the end of those that remain. */
function advance(orbits: Floats, end: Floats, cx: v128, cy: v128, origin: v128, upper: Ints, lower: Ints): Floats {
  let next = orbits;
  for (let at = orbits; at !== end; at = at.from(ORBIT)) {
    const x = changetype<Ints>(at)[16];
    const lowerX = at.get4(8);
    const lowerY = at.get4(12);
    const above = iterate(at.get4(0), at.get4(4), cx, cy, next);
    const below = iterate(lowerX, lowerY, cx, cy, next.from(8));
    upper.set4(x, choose(above < splat(STALE), shadeOf(above, origin), upper.get4(x)));
    lower.set4(x, choose(below < splat(STALE), shadeOf(below, origin), lower.get4(x)));
    next = keepIfInOrbit(next, x, above, below);
  }
  return next;
}

/** Takes what was launched through the other passes. */
export function finish(
  orbits: Floats,
  end: Floats,
  passes: i32,
  constant: Floats,
  palette: Ints,
  upper: Ints,
  lower: Ints,
): void {
  for (let pass = 2; pass <= passes && end !== orbits; pass++) {
    end = advance(orbits, end, constant.splat(0), constant.splat(1), originOf(palette, pass), upper, lower);
  }
}
