// Mathematics on four floats at a time. Only IEEE operations are used, so every machine gives the same bits.

export const PI: f32 = <f32>Math.PI;
export const TAU: f32 = <f32>(2 * Math.PI);

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function splatInt(value: i32): v128 {
  return i32x4.splat(value);
}

/** first, first + 1, first + 2, first + 3 as floats. */
export function ramp(first: i32): v128 {
  return toFloat(rampInt(first));
}

export function rampInt(first: i32): v128 {
  return i32x4.add(splatInt(first), i32x4(0, 1, 2, 3));
}

export function toFloat(integers: v128): v128 {
  return f32x4.convert_i32x4_s(integers);
}

/** 1.5 × 2²³. Adding it leaves the nearest integer in a float's low bits, for magnitudes below 2²². */
export const ROUNDER: f32 = 12582912;

/** The nearest integers, for magnitudes below 2²²: far cheaper than a saturating conversion. */
export function toInt(x: v128): v128 {
  return i32x4.sub(x + splat(ROUNDER), splat(ROUNDER));
}

/** Gives `b` where `a` is NaN. */
export function min4(a: v128, b: v128): v128 {
  return f32x4.pmin(b, a);
}

/** Gives `b` where `a` is NaN. */
export function max4(a: v128, b: v128): v128 {
  return f32x4.pmax(b, a);
}

/** NaN becomes `low`, so a clamped index is always safe. */
export function clamp4(x: v128, low: v128, high: v128): v128 {
  return min4(max4(x, low), high);
}

export function saturate(x: v128): v128 {
  return clamp4(x, splat(0), splat(1));
}

export function abs4(x: v128): v128 {
  return f32x4.abs(x);
}

export function sqrt4(x: v128): v128 {
  return f32x4.sqrt(x);
}

export function floor4(x: v128): v128 {
  return f32x4.floor(x);
}

export function round4(x: v128): v128 {
  return f32x4.nearest(x);
}

export function fract(x: v128): v128 {
  return x - floor4(x);
}

export function mix(a: v128, b: v128, t: v128): v128 {
  return a + (b - a) * t;
}

/** Eases t, clamped to 0..1, as 3t² − 2t³. */
export function smooth(t: v128): v128 {
  const s = saturate(t);
  return s * s * (splat(3) - s - s);
}

/** `yes` in the lanes where a comparison's mask is set, `no` elsewhere. */
export function choose(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

export function length2(x: v128, y: v128): v128 {
  return sqrt4(x * x + y * y);
}

/** A wave of two parabolas, a sixteenth high: as round as a sine to the eye, at half the cost. */
export function parabolicWave(turns: v128): v128 {
  const r = turns - round4(turns);
  return r * (splat(0.5) - abs4(r));
}

/** sin(2π turns) within 0.0011: enough for colours. */
export function fastSinTurns(turns: v128): v128 {
  const parabola = parabolicWave(turns);
  return parabola * (splat(12.4) + splat(57.6) * abs4(parabola));
}

/** sin(2π turns) within 0.00001: enough for geometry. */
export function sinTurns(turns: v128): v128 {
  const r = turns - round4(turns);
  const size = abs4(r);
  const x = min4(size, splat(0.5) - size) ^ (r ^ size);
  const s = x * x;
  return x * (splat(6.283164) + s * (splat(-41.337143) + s * (splat(81.34077) + s * splat(-70.99343))));
}

export function cosTurns(turns: v128): v128 {
  return sinTurns(turns + splat(0.25));
}

export function sin4(radians: v128): v128 {
  return sinTurns(radians * splat(1 / TAU));
}

export function cos4(radians: v128): v128 {
  return cosTurns(radians * splat(1 / TAU));
}

/** The angle of (x, y) in turns, from −0.5 to 0.5, within 0.00001. */
export function angleTurns(y: v128, x: v128): v128 {
  const ax = abs4(x);
  const ay = abs4(y);
  const t = min4(ax, ay) / max4(max4(ax, ay), splat(1e-30));
  const s = t * t;
  const tail = splat(0.0286703) + s * (splat(-0.0135494) + s * splat(0.003316));
  const octant = t * (splat(0.1591336) + s * (splat(-0.0525688) + s * tail));
  const quadrant = choose(ay > ax, splat(0.25) - octant, octant);
  return choose(x < splat(0), splat(0.5) - quadrant, quadrant) ^ (y ^ ay);
}

/** 2ˣ within one part in 200,000, with x clamped to ±126. */
export function exp2(x: v128): v128 {
  const bounded = clamp4(x, splat(-126), splat(126));
  const whole = floor4(bounded);
  const f = bounded - whole;
  const tail = splat(0.2414428) + f * (splat(0.0520115) + f * splat(0.0135342));
  return i32x4.add(splat(1.0000026) + f * (splat(0.6930038) + f * tail), toInt(whole) << 23);
}

/** log₂ x within 0.0002, for x above zero. */
export function log2(x: v128): v128 {
  const exponent = toFloat(i32x4.sub(x >>> 23, splatInt(127)));
  const f = ((x & splatInt(0x7fffff)) | splat(1)) - splat(1);
  return exponent + f * (splat(1.4380676) + f * (splat(-0.6746666) + f * (splat(0.3179) + f * splat(-0.081301))));
}

/** The first lane: `first(sin4(splat(x)))` is a scalar sine with no table behind it. */
export function first(lanes: v128): f32 {
  return f32x4.extract_lane(lanes, 0);
}

/** The largest lane, in every lane. */
export function largestLane(lanes: v128): v128 {
  const pairs = max4(lanes, f32x4.shuffle(lanes, lanes, 1, 0, 3, 2));
  return max4(pairs, f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
}

/** Lane `lane` (a constant) of each of four vectors: one row of their transpose. */
export function lanesOf(a: v128, b: v128, c: v128, d: v128, lane: i32): v128 {
  const ab = lane < 2 ? i32x4.shuffle(a, b, 0, 4, 1, 5) : i32x4.shuffle(a, b, 2, 6, 3, 7);
  const cd = lane < 2 ? i32x4.shuffle(c, d, 0, 4, 1, 5) : i32x4.shuffle(c, d, 2, 6, 3, 7);
  return (lane & 1) === 0 ? i64x2.shuffle(ab, cd, 0, 2) : i64x2.shuffle(ab, cd, 1, 3);
}
