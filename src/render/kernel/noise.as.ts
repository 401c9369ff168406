import { Floats } from "./arrays.as";
import { hash4 } from "./hash.as";
import { first, ramp, splat, splatInt, toFloat } from "./math.as";

/** The noise repeats after this distance along each axis. */
export const NOISE_PERIOD = 256;

/** Eases with no jump in slope or curvature, as 6t⁵ − 15t⁴ + 10t³. */
function fade(t: f32): f32 {
  return t * t * t * (10 + t * (6 * t - 15));
}

/** The sum of the lanes, in every lane. */
function total(lanes: v128): v128 {
  const pairs = lanes + f32x4.shuffle(lanes, lanes, 1, 0, 3, 2);
  return pairs + f32x4.shuffle(pairs, pairs, 2, 3, 0, 1);
}

/** Ten bits of a hash as a part of a gradient, from −2 to 2. */
function component(bits: v128, skip: i32): v128 {
  return toFloat((bits << skip) >> 22) * splat(1 / <f32>256);
}

/**
 * Writes 3D gradient noise, mostly within ±1, at the points (x + i × step, y, z) for i from 0 up to `count`. Wrap a
 * growing position by `NOISE_PERIOD`. `out` needs room for three floats more.
 */
export function noiseRow(out: Floats, count: i32, x: f32, step: f32, y: f32, z: f32, seed: u32): void {
  // The lanes are the four lattice lines along x that surround the row.
  const upper = i32x4(0, 1, 0, 1);
  const farther = i32x4(0, 0, 1, 1);
  const lineY = i32x4.add(splatInt(<i32>floor(y)), upper) & splatInt(NOISE_PERIOD - 1);
  const lineZ = i32x4.add(splatInt(<i32>floor(z)), farther) & splatInt(NOISE_PERIOD - 1);
  const lines = (lineY << 8) ^ (lineZ << 16) ^ splatInt(seed);
  const dy = splat(y - floor(y)) - toFloat(upper);
  const dz = splat(z - floor(z)) - toFloat(farther);
  const shareY = f32x4.abs(splat(fade(first(dy)) - 1) + toFloat(upper));
  const shares = shareY * f32x4.abs(splat(fade(first(dz)) - 1) + toFloat(farther));
  const stride = splat(4 * step);
  for (let index = 0; index < count; ) {
    const position = x + <f32>index * step;
    const cell = floor(position);
    const left = hash4(lines ^ splatInt(<i32>cell & (NOISE_PERIOD - 1)));
    const right = hash4(lines ^ splatInt((<i32>cell + 1) & (NOISE_PERIOD - 1)));
    // Each end of the cell gives a straight line in t, and the noise fades from one to the other.
    const slope = total(component(left, 0) * shares);
    const start = total((component(left, 10) * dy + component(left, 20) * dz) * shares);
    const rightSlope = total(component(right, 0) * shares);
    const gap = total((component(right, 10) * dy + component(right, 20) * dz) * shares) - rightSlope - start;
    const gapSlope = rightSlope - slope;
    const toEdge = (step < 0 ? position - cell : cell + 1 - position) / abs(step);
    const end = toEdge < <f32>(count - index) ? index + max(<i32>ceil(toEdge), 1) : count;
    let t = splat(position - cell) + ramp(0) * splat(step);
    for (; index < end; index += 4) {
      const eased = t * t * t * (splat(10) + t * (splat(6) * t - splat(15)));
      out.set4(index, start + slope * t + eased * (gap + gapSlope * t));
      t = t + stride;
    }
    index = end;
  }
}
