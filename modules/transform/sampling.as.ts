import {
  abs4,
  blend,
  floor4,
  Ints,
  pairUp,
  ramp,
  rampInt,
  Samples,
  splat,
  splatInt,
  Texture,
  weights,
} from "tapline/kernel";
import { CLEAR, Mapping, MIRROR, REPEAT } from "./mapping.as";

/** The most pixels of a row that are sampled at once. */
export const RUN = 128;
/** Past these, a run's offsets do not fit in 16 bits. */
const LONGEST_STEP: f32 = 8;
const LONGEST_STRIDE = 32767;
/** Positions are counted in 2²⁰ths of a texel, so that their upper halves count 16ths. */
const ONE: f32 = 1048576;

/** Whether both of two positions lie from `low` to `high`. */
export function within(one: f32, other: f32, low: f32, high: f32): bool {
  return one >= low && other >= low && one <= high && other <= high;
}

/** The quick way, for a run that stays between the first and the last texels. */
function sampleInside(out: Ints, samples: Samples, level: Texture, count: i32, x: f32, y: f32, dx: f32, dy: f32): void {
  const stride = level.stride;
  const column = <i32>x;
  const line = <i32>y;
  const origin = splatInt(<i32>level.pixels + line * stride + (column << 2));
  const steps = splatInt(4 | (stride << 16));
  const stepX = splatInt(<i32>(dx * ONE));
  const stepY = splatInt(<i32>(dy * ONE));
  // Positions are rounded down to 16ths, so a 32nd is added.
  let xs = i32x4.add(splatInt(<i32>((x - <f32>column + 0.03125) * ONE)), i32x4.mul(rampInt(0), stepX));
  let ys = i32x4.add(splatInt(<i32>((y - <f32>line + 0.03125) * ONE)), i32x4.mul(rampInt(0), stepY));
  const nextX = stepX << 2;
  const nextY = stepY << 2;
  for (let index = 0; index < count; index += 4) {
    const place = pairUp(xs >>> 16, ys);
    samples.aimAt(index, i32x4.add(i32x4.dot_i16x8_s(i16x8.shr_s(place, 4), steps), origin), place);
    xs = i32x4.add(xs, nextX);
    ys = i32x4.add(ys, nextY);
  }
  samples.fetch(count, stride, out);
}

/**
 * The quickest way, for a run along a row that is not shrunk. The two rows are blended first, and then any four pixels
 * come from five neighbouring texels, which needs no gather.
 */
function sampleRow(out: Ints, spare: Ints, level: Texture, count: i32, x: f32, y: f32, dx: f32): void {
  const column = <i32>x;
  const line = <i32>y;
  const upper = level.row(line).from(column);
  const lower = level.row(line + 1).from(column);
  const down = weights(splat(y - <f32>line));
  const step = splatInt(<i32>(dx * 65536));
  let places = i32x4.add(splatInt(<i32>((x - <f32>column) * 65536) + 128), i32x4.mul(rampInt(0), step));
  const length = <i32>(dx * <f32>count) + 3;
  for (let at = 0; at < length; at += 4) spare.set4(at, blend(upper.get4(at), lower.get4(at), down));
  const fractions = i8x16(1, -1, 1, -1, 5, -1, 5, -1, 9, -1, 9, -1, 13, -1, 13, -1);
  if (dx === 1) {
    const across = i8x16.swizzle(places, fractions);
    const from = spare.from(i32x4.extract_lane(places, 0) >> 16);
    for (let at = 0; at < count; at += 4) out.set4(at, blend(from.get4(at), from.get4(at + 1), across));
    return;
  }
  const next = step << 2;
  for (let at = 0; at < count; at += 4) {
    const from = spare.from(i16x8.extract_lane_u(places, 1));
    const columns = i8x16.swizzle(places << 2, i8x16(2, 2, 2, 2, 6, 6, 6, 6, 10, 10, 10, 10, 14, 14, 14, 14));
    const whole = columns & i8x16.splat(-4);
    const channels = i8x16(0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3);
    const bytes = i8x16.sub(whole, i32x4.shuffle(whole, whole, 0, 0, 0, 0)) | channels;
    out.set4(
      at,
      blend(i8x16.swizzle(from.get4(0), bytes), i8x16.swizzle(from.get4(1), bytes), i8x16.swizzle(places, fractions)),
    );
    places = i32x4.add(places, next);
  }
}

/**
 * Reads a texel every few pixels of the row below a block, whose cache lines no earlier block has read. In this short
 * loop they arrive together, where sampling would wait for each in turn.
 */
export function readAhead(spare: Ints, level: Texture, map: Mapping, count: i32, u: f32, v: f32): void {
  let texels = splatInt(0);
  for (let index = 0; index < count; index += 16) {
    const along = splat(<f32>index) + f32x4(0, 4, 8, 12);
    const us = (splat(u) + along * splat(map.acrossU)) * splat(map.fineU);
    const vs = (splat(v) + along * splat(map.acrossV)) * splat(map.fineV);
    texels = texels ^ level.nearest(us, vs);
  }
  spare.set4(0, texels);
}

/** Positions in a pattern of mirror images, as positions in the first. */
function folded(position: v128, side: f32): v128 {
  const laps = floor4(position * splat(0.5 / side) + splat(0.5));
  return abs4(position - laps * splat(2 * side));
}

function wrapped(position: v128, side: f32): v128 {
  return position - floor4((position + splat(0.002)) * splat(1 / side)) * splat(side);
}

/** Samples a run of one level, which has (`scaleU`, `scaleV`) texels for each pixel of the source. */
function sampleLevel(
  out: Ints,
  samples: Samples,
  level: Texture,
  map: Mapping,
  count: i32,
  sourceU: f32,
  sourceV: f32,
  scaleU: f32,
  scaleV: f32,
): void {
  const edges = <i32>map.edges;
  const smooth = map.smooth > 0;
  const width = <f32>level.width;
  const height = <f32>level.height;
  let u = sourceU * scaleU;
  let v = sourceV * scaleV;
  let du = map.acrossU * scaleU;
  let dv = map.acrossV * scaleV;
  if (edges !== CLEAR) {
    // The run starts in the first copy, where most runs also end.
    const column = floor(u / width);
    const line = floor(v / height);
    u -= column * width;
    v -= line * height;
    if (edges === MIRROR && floor(column / 2) * 2 !== column) {
      u = width - u;
      du = -du;
    }
    if (edges === MIRROR && floor(line / 2) * 2 !== line) {
      v = height - v;
      dv = -dv;
    }
  }
  const last = <f32>(count - 1);
  const isInside = within(u, u + du * last, 0.5, width - 0.5) && within(v, v + dv * last, 0.5, height - 0.5);
  if (smooth && isInside && dv === 0 && du > 0 && du <= 1) {
    sampleRow(out, changetype<Ints>(samples.rest).from(3 * RUN), level, count, u - 0.5, v - 0.5, du);
    return;
  }
  if (smooth && isInside && abs(du) + abs(dv) < LONGEST_STEP && level.stride <= LONGEST_STRIDE) {
    sampleInside(out, samples, level, count, u - 0.5, v - 0.5, du, dv);
    return;
  }
  const half = splat(0.5);
  for (let index = 0; index < count; index += 4) {
    let us = splat(u) + ramp(index) * splat(du);
    let vs = splat(v) + ramp(index) * splat(dv);
    if (edges !== CLEAR) {
      us = edges === MIRROR ? folded(us, width) : wrapped(us, width);
      vs = edges === MIRROR ? folded(vs, height) : wrapped(vs, height);
    }
    if (!smooth) out.set4(index, level.nearest(us - half, vs - half));
    else if (edges === REPEAT) out.set4(index, level.sampleTiled(us - half, vs - half));
    else out.set4(index, level.sample(us - half, vs - half));
  }
}

/** Samples `count` pixels of a row, a multiple of 4, from (u, v) on. */
export function sampleRun(
  out: Ints,
  samples: Samples,
  fine: Texture,
  coarse: Texture,
  map: Mapping,
  count: i32,
  u: f32,
  v: f32,
): void {
  const spare = changetype<Ints>(samples.rest);
  const levels = map.coarseShare > 0 ? 2 : 1;
  for (let index = 0; index < levels; index++) {
    const isFine = index === 0;
    const scaleU = isFine ? map.fineU : map.coarseU;
    const scaleV = isFine ? map.fineV : map.coarseV;
    sampleLevel(isFine ? out : spare, samples, isFine ? fine : coarse, map, count, u, v, scaleU, scaleV);
  }
  if (levels === 1) return;
  const weight = weights(splat(map.coarseShare));
  for (let index = 0; index < count; index += 4) out.set4(index, blend(out.get4(index), spare.get4(index), weight));
}
