import {
  abs4,
  BAND_ROWS,
  blend,
  choose,
  first,
  floor4,
  Ints,
  pairUp,
  ramp,
  rampInt,
  Samples,
  splat,
  splatInt,
  Texture,
  toInt,
  weights,
} from "tapline/kernel";
import { Block, lane, pairOf } from "./block.as";
import { CLEAR, Mapping, MIRROR, REPEAT } from "./mapping.as";

/** The most pixels of a row that are sampled at once. */
export const RUN = 128;
/** The pixels of a block, and those at the start of the scratch that sampling uses. */
export const BLOCK_PIXELS = RUN * BAND_ROWS;
export const SAMPLING_PIXELS = 3 * RUN + BLOCK_PIXELS;
/** Past these, a run's offsets do not fit in 16 bits. */
const LONGEST_STEP: f32 = 8;
const LONGEST_STRIDE = 32767;
/** Positions are counted in 2²⁰ths of a texel, so that their upper halves count 16ths. */
const ONE: f32 = 1048576;

/** The quick way, for a block that stays between the first and the last texels. */
function sampleInside(out: Ints, pitch: i32, samples: Samples, level: Texture, block: Block): void {
  const stride = level.stride;
  const whole = floor4(block.first - splat(0.5));
  const texel = toInt(whole);
  const origin = splatInt(
    <i32>level.pixels + i32x4.extract_lane(texel, 1) * stride + (i32x4.extract_lane(texel, 0) << 2),
  );
  const steps = splatInt(4 | (stride << 16));
  const across = i32x4.trunc_sat_f32x4_s(block.across * splat(ONE));
  const down = i32x4.trunc_sat_f32x4_s(block.down * splat(ONE));
  // Positions are rounded down to 16ths, so a 32nd is added.
  let start = toInt((block.first - whole - splat(0.5 - 0.03125)) * splat(ONE));
  const nextX = lane(across, 0) << 2;
  const nextY = lane(across, 1) << 2;
  const count = block.count;
  for (let row = 0; row < block.rows; row++) {
    let xs = i32x4.add(lane(start, 0), i32x4.mul(rampInt(0), lane(across, 0)));
    let ys = i32x4.add(lane(start, 1), i32x4.mul(rampInt(0), lane(across, 1)));
    for (let index = 0; index < count; index += 4) {
      const place = pairUp(xs >>> 16, ys);
      samples.aimAt(index, i32x4.add(i32x4.dot_i16x8_s(i16x8.shr_s(place, 4), steps), origin), place);
      xs = i32x4.add(xs, nextX);
      ys = i32x4.add(ys, nextY);
    }
    samples.fetch(count, stride, out.from(row * pitch));
    start = i32x4.add(start, down);
  }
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

/** Positions in a pattern of mirror images, as positions in the first. */
function folded(position: v128, side: f32): v128 {
  const laps = floor4(position * splat(0.5 / side) + splat(0.5));
  return abs4(position - laps * splat(2 * side));
}

function wrapped(position: v128, side: f32): v128 {
  return position - floor4((position + splat(0.002)) * splat(1 / side)) * splat(side);
}

export function inPattern(position: v128, side: f32, edges: i32): v128 {
  if (edges === CLEAR) return position;
  return edges === MIRROR ? folded(position, side) : wrapped(position, side);
}

/** Gives `texels` the block in a level that has `scale` texels for each pixel, starting in the first copy of a pattern. */
function findTexels(texels: Block, block: Block, level: Texture, edges: i32, scale: v128): void {
  const size = pairOf(<f32>level.width, <f32>level.height);
  const laps = edges === CLEAR ? splat(0) : floor4((block.first * scale) / size);
  const place = block.first * scale - laps * size;
  const flipped = f32x4.ne(floor4(laps * splat(0.5)) * splat(2), laps) & splatInt(edges === MIRROR ? -1 : 0);
  const steps = choose(flipped, -scale, scale);
  texels.first = choose(flipped, size - place, place);
  texels.across = block.across * steps;
  texels.down = block.down * steps;
  texels.count = block.count;
  texels.rows = block.rows;
}

/** The scratch holds a row for `sampleRow`, these texels and a block of the coarser level. */
function texelsIn(samples: Samples): Block {
  return changetype<Block>(samples.rest.from(2 * RUN));
}

function isQuick(texels: Block, level: Texture, map: Mapping): bool {
  const steps = abs4(texels.across) + abs4(texels.down);
  return (
    map.smooth > 0 &&
    level.stride <= LONGEST_STRIDE &&
    i32x4.all_true(steps < splat(LONGEST_STEP)) &&
    texels.isWithin(f32x4(0.5, 0.5, <f32>level.width - 0.5, <f32>level.height - 0.5))
  );
}

/** Whether a block lies within one copy of the finer level, where it is several times as quick to sample. */
export function isQuickToSample(block: Block, samples: Samples, fine: Texture, map: Mapping): bool {
  findTexels(texelsIn(samples), block, fine, <i32>map.edges, pairOf(map.fineU, map.fineV));
  return isQuick(texelsIn(samples), fine, map);
}

function sampleLevel(out: Ints, pitch: i32, samples: Samples, level: Texture, map: Mapping, texels: Block): void {
  const edges = <i32>map.edges;
  const quick = isQuick(texels, level, map);
  const du = first(texels.across);
  const dv = first(lane(texels.across, 1));
  if (quick && !(dv === 0 && du > 0 && du <= 1)) {
    sampleInside(out, pitch, samples, level, texels);
    return;
  }
  const count = texels.count;
  const half = splat(0.5);
  for (let row = 0; row < texels.rows; row++) {
    const start = texels.first + texels.down * splat(<f32>row);
    const line = out.from(row * pitch);
    if (quick) {
      const spare = changetype<Ints>(samples.rest);
      sampleRow(line, spare, level, count, first(start) - 0.5, max<f32>(first(lane(start, 1)) - 0.5, 0), du);
      continue;
    }
    for (let index = 0; index < count; index += 4) {
      const us = inPattern(lane(start, 0) + ramp(index) * splat(du), <f32>level.width, edges) - half;
      const vs = inPattern(lane(start, 1) + ramp(index) * splat(dv), <f32>level.height, edges) - half;
      if (!(map.smooth > 0)) line.set4(index, level.nearest(us, vs));
      else if (edges === REPEAT) line.set4(index, level.sampleTiled(us, vs));
      else line.set4(index, level.sample(us, vs));
    }
  }
}

/** Samples a block, whose count is a multiple of 4, into rows that are `pitch` pixels apart. */
export function sampleBlock(
  out: Ints,
  pitch: i32,
  samples: Samples,
  fine: Texture,
  coarse: Texture,
  map: Mapping,
  block: Block,
): void {
  const texels = texelsIn(samples);
  const spare = changetype<Ints>(samples.rest.from(3 * RUN));
  const levels = map.coarseShare > 0 ? 2 : 1;
  for (let index = 0; index < levels; index++) {
    const isFine = index === 0;
    const level = isFine ? fine : coarse;
    const scale = isFine ? pairOf(map.fineU, map.fineV) : pairOf(map.coarseU, map.coarseV);
    findTexels(texels, block, level, <i32>map.edges, scale);
    sampleLevel(isFine ? out : spare, isFine ? pitch : RUN, samples, level, map, texels);
  }
  if (levels === 1) return;
  const weight = weights(splat(map.coarseShare));
  for (let row = 0; row < block.rows; row++) {
    const line = out.from(row * pitch);
    for (let x = 0; x < block.count; x += 4) line.set4(x, blend(line.get4(x), spare.get4(row * RUN + x), weight));
  }
}
