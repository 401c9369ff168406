// Sparks in a small picture are finer than its pixels. Adding each one's light to the four pixels around it takes a
// fraction of the time of sorting them into bands and shading their outlines.
import {
  addPixels,
  Band,
  Bytes,
  clamp4,
  Floats,
  floor4,
  Ints,
  length2,
  max4,
  min4,
  Paint,
  PI,
  Slice,
  shade,
  splat,
  splatInt,
  toInt,
} from "tapline/kernel";
import { drawnWidth, field, reachOf, SPARK } from "./shapes.as";

/** A sum is four 16-bit channels with this many bits of fraction. The fourth is the cover, for the shadow. */
const FRACTION_BITS = 5;
const HALF_A_LEVEL: i16 = 16;
const SUM_BYTES = 8;
/** Pixels between the samples of a long spark, and the most that it gets. */
const SPACING: f32 = 2;
const MOST_SAMPLES: f32 = 48;

function largestLane(lanes: v128): f32 {
  const pairs = max4(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(max4(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** A share of a pixel's full light, up to 4, as a 15-bit fraction of 4. */
function weightOf(share: v128): v128 {
  return toInt(min4(share * splat(8192), splat(32767)));
}

/** Adds one lane's colour to two sums side by side, by that lane's pair of weights. */
function addToPair(at: usize, color: v128, pairs: v128, pick: v128): void {
  v128.store(at, i16x8.add_sat_u(v128.load(at), i16x8.q15mulr_sat_s(color, i8x16.swizzle(pairs, pick))));
}

function deposit(at: usize, stride: i32, colors: v128, upper: v128, lower: v128, lane: i32): void {
  const offset = i8x16.splat(<i8>(4 * lane));
  const spread = i8x16.add(i8x16(0, 0, 1, 1, 2, 2, 3, 3, 0, 0, 1, 1, 2, 2, 3, 3), offset);
  const color = i16x8.shr_u(i8x16.swizzle(colors, spread), 1);
  const pick = i8x16.add(i8x16(0, 1, 0, 1, 0, 1, 0, 1, 2, 3, 2, 3, 2, 3, 2, 3), offset);
  addToPair(at, color, upper, pick);
  addToPair(at + stride, color, lower, pick);
}

/** Positions are in the sums, which have a border of one pixel; what lies beyond that adds nothing. */
function addFour(sums: Bytes, stride: i32, farX: v128, farY: v128, x: v128, y: v128, light: v128, colors: v128): void {
  const zero = splat(0);
  const inside = (x >= zero) & (x < farX) & (y >= zero) & (y < farY);
  const left = floor4(x) & inside;
  const top = floor4(y) & inside;
  const right = x - left;
  const below = light * (y - top);
  const above = light - below;
  const upper = (weightOf(above - above * right) | (weightOf(above * right) << 16)) & inside;
  const lower = (weightOf(below - below * right) | (weightOf(below * right) << 16)) & inside;
  const offsets = toInt(top * splat(<f32>(stride / SUM_BYTES)) + left) << 3;
  deposit(sums + i32x4.extract_lane(offsets, 0), stride, colors, upper, lower, 0);
  deposit(sums + i32x4.extract_lane(offsets, 1), stride, colors, upper, lower, 1);
  deposit(sums + i32x4.extract_lane(offsets, 2), stride, colors, upper, lower, 2);
  deposit(sums + i32x4.extract_lane(offsets, 3), stride, colors, upper, lower, 3);
}

/** Each of two parts sums half of the sparks in a plane of its own. A spark adds the light that its outline holds. */
export function scatter(
  part: Slice,
  records: Floats,
  count: i32,
  width: i32,
  height: i32,
  planes: Ints,
  pitch: i32,
): void {
  const stride = pitch * SUM_BYTES;
  const sums = changetype<usize>(planes) + part.index * stride * (height + 2);
  memory.fill(sums, 0, stride * (height + 2));
  const half = (count >> 3) << 2;
  const end = part.index === 0 ? half : count;
  const toPixels = splat(<f32>height / 2);
  for (let index = part.index * half; index < end; index += 4) {
    const a = records.from(index << 3);
    const b = a.from(8);
    const c = a.from(16);
    const d = a.from(24);
    const dx = (field(a, b, c, d, 2) - field(a, b, c, d, 0)) * toPixels;
    const dy = (field(a, b, c, d, 3) - field(a, b, c, d, 1)) * toPixels;
    const length = max4(length2(dx, dy), splat(0));
    const asked = max4(field(a, b, c, d, 4), splat(0)) * splat(<f32>height / 1080);
    const drawn = drawnWidth(asked);
    const reach = reachOf(SPARK, drawn);
    const thinning = min4(asked / drawn, splat(1));
    const fade = (thinning * (length + drawn * thinning)) / (length + drawn);
    const level = clamp4((field(a, b, c, d, 6) + field(a, b, c, d, 7)) * splat(0.5) * fade, splat(0), splat(1));
    const samples = max<f32>(ceil(min<f32>(largestLane(length & (level > splat(0))) / SPACING, MOST_SAMPLES)), 1);
    const share = splat(1 / samples);
    const light = max4(level * (length * splat(0.5) + reach) * reach * splat(PI / 3) * share, splat(0));
    const colors = field(a, b, c, d, 5) | splatInt(0xff000000);
    let x = field(a, b, c, d, 0) * toPixels + splat(<f32>(width + 1) / 2) + dx * share * splat(0.5);
    let y = field(a, b, c, d, 1) * toPixels + splat(<f32>(height + 1) / 2) + dy * share * splat(0.5);
    for (let left = <i32>samples; left > 0; left--) {
      addFour(sums, stride, splat(<f32>(width + 1)), splat(<f32>(height + 1)), x, y, light, colors);
      x = x + dx * share;
      y = y + dy * share;
    }
  }
}

function levelsAt(at: usize, plane: i32): v128 {
  const sum = i16x8.add_sat_u(v128.load(at), v128.load(at + plane));
  return i16x8.shr_u(i16x8.add_sat_u(sum, i16x8.splat(HALF_A_LEVEL)), FRACTION_BITS);
}

export function settle(band: Band, planes: Ints, pitch: i32, shadow: f32, textured: bool, paint: Paint): void {
  const stride = pitch * SUM_BYTES;
  const plane = stride * (band.height + 2);
  const darkness = i16x8.splat(<i16>(min<f32>(max<f32>(shadow, 0), 1) * 256));
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const ink = paint.row(y);
    let at = changetype<usize>(planes) + (y + 1) * stride + SUM_BYTES;
    for (let x = 0; x < band.width; x += 4, at += 4 * SUM_BYTES) {
      const light = i8x16.narrow_i16x8_u(levelsAt(at, plane), levelsAt(at + 16, plane));
      const cover = i16x8.shr_u(i16x8.mul((light >>> 24) | ((light >>> 24) << 16), darkness), 8);
      const below = shade(out.get4(x), i16x8.sub(i16x8.splat(256), cover));
      const strongest = i8x16.max_u(i8x16.max_u(light, light >>> 8), light >>> 16) & splatInt(255);
      out.set4(x, addPixels(below, textured ? shade(ink.get4(x), strongest | (strongest << 16)) : light));
    }
  }
}
