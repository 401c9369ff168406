// Sparks in a small picture are finer than its pixels. Adding each one's light to the four pixels around it takes a
// fraction of the time of sorting them into bands and shading their outlines.
import {
  addPixels,
  Band,
  BLACK,
  Bytes,
  clamp4,
  Floats,
  first,
  floor4,
  Ints,
  largestLane,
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
export const SUM_BYTES = 8;
/** Each part of the work has a plane of sums. */
export const PLANES = 2;
/** Pixels between the samples of a long spark, and the most that it gets. */
const SPACING: f32 = 2;
const MOST_SAMPLES: f32 = 48;
/** Sparks that go through each short loop at a time. */
const BATCH = 512;

/** A share of a pixel's full light, up to 4, as a 15-bit fraction of 4. */
function weightOf(share: v128): v128 {
  return toInt(min4(share * splat(8192), splat(32767)));
}

/** Four samples of sparks on their way to the sums. */
@unmanaged
class Grains {
  colors: v128;
  /** At first their x, y and light. Then their addresses, and the pairs of weights of their upper and lower sums. */
  first: v128;
  second: v128;
  third: v128;

  @inline get next(): Grains {
    return changetype<Grains>(changetype<usize>(this) + offsetof<Grains>());
  }
}

/** Samples four sparks, each of which adds the light that its outline holds. Gives the end of the samples. */
function sampleFour(out: Grains, a: Floats, width: i32, height: i32): Grains {
  const b = a.from(8);
  const c = a.from(16);
  const d = a.from(24);
  const toPixels = splat(<f32>height / 2);
  const dx = (field(a, b, c, d, 2) - field(a, b, c, d, 0)) * toPixels;
  const dy = (field(a, b, c, d, 3) - field(a, b, c, d, 1)) * toPixels;
  const length = max4(length2(dx, dy), splat(0));
  const asked = max4(field(a, b, c, d, 4), splat(0)) * splat(<f32>height / 1080);
  const drawn = drawnWidth(asked);
  const reach = reachOf(SPARK, drawn);
  const thinning = min4(asked / drawn, splat(1));
  const fade = (thinning * (length + drawn * thinning)) / (length + drawn);
  const level = clamp4((field(a, b, c, d, 6) + field(a, b, c, d, 7)) * splat(0.5) * fade, splat(0), splat(1));
  const light = level * (length * splat(0.5) + reach) * reach * splat(PI / 3);
  const colors = field(a, b, c, d, 5) | splatInt(BLACK);
  const startX = field(a, b, c, d, 0) * toPixels + splat(<f32>(width + 1) / 2);
  const startY = field(a, b, c, d, 1) * toPixels + splat(<f32>(height + 1) / 2);
  const shown = length & (level > splat(0));
  if (!v128.any_true(shown > splat(SPACING))) {
    return place(out, colors, startX + dx * splat(0.5), startY + dy * splat(0.5), light);
  }
  const samples = ceil(min<f32>(first(largestLane(shown)) / SPACING, MOST_SAMPLES));
  const share = splat(1 / samples);
  let x = startX + dx * share * splat(0.5);
  let y = startY + dy * share * splat(0.5);
  let end = out;
  for (let left = <i32>samples; left > 0; left--) {
    end = place(end, colors, x, y, light * share);
    x = x + dx * share;
    y = y + dy * share;
  }
  return end;
}

function place(grains: Grains, colors: v128, x: v128, y: v128, light: v128): Grains {
  grains.colors = colors;
  grains.first = x;
  grains.second = y;
  grains.third = light;
  return grains.next;
}

/** Positions are in the sums, which have a border of one pixel; what lies beyond that adds nothing. */
function weigh(grains: Grains, sums: Bytes, pitch: i32, farX: v128, farY: v128): void {
  const zero = splat(0);
  const x = grains.first;
  const y = grains.second;
  const light = max4(grains.third, zero);
  const inside = (x >= zero) & (x < farX) & (y >= zero) & (y < farY);
  const left = floor4(x) & inside;
  const top = floor4(y) & inside;
  const right = x - left;
  const below = light * (y - top);
  const above = light - below;
  grains.first = i32x4.add(toInt(top * splat(<f32>pitch) + left) << 3, splatInt(<i32>sums));
  grains.second = (weightOf(above - above * right) | (weightOf(above * right) << 16)) & inside;
  grains.third = (weightOf(below - below * right) | (weightOf(below * right) << 16)) & inside;
}

/** Adds a colour to two sums side by side, by a pair of weights. */
function addToPair(at: usize, color: v128, pair: v128): void {
  const weights = i8x16.swizzle(pair, i8x16(0, 1, 0, 1, 0, 1, 0, 1, 2, 3, 2, 3, 2, 3, 2, 3));
  v128.store(at, i16x8.add_sat_u(v128.load(at), i16x8.q15mulr_sat_s(color, weights)));
}

/** `lane` is the address of one lane of some Grains' colours. */
function deposit(lane: usize, stride: i32): void {
  const bytes = v128.load32_splat(lane);
  const color = i16x8.shr_u(i8x16.shuffle(bytes, bytes, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), 1);
  const at = load<usize>(lane, offsetof<Grains>("first"));
  addToPair(at, color, v128.load32_zero(lane, offsetof<Grains>("second")));
  addToPair(at + stride, color, v128.load32_zero(lane, offsetof<Grains>("third")));
}

/** Each of two parts sums half of the sparks in a plane of its own. */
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
  const last = part.index === 0 ? half : count;
  const start = changetype<Grains>(part.scratch);
  for (let from = part.index * half; from < last; from += BATCH) {
    let end = start;
    for (let index = from; index < min(from + BATCH, last); index += 4) {
      end = sampleFour(end, records.from(index << 3), width, height);
    }
    const farX = splat(<f32>(width + 1));
    const farY = splat(<f32>(height + 1));
    for (let grains = start; grains !== end; grains = grains.next) weigh(grains, sums, pitch, farX, farY);
    // This goes lane by lane, since neighbours in the list often add to the same sum, and would wait for each other.
    for (let lane: usize = 0; lane < 16; lane += 4) {
      for (let grains = start; grains !== end; grains = grains.next) deposit(changetype<usize>(grains) + lane, stride);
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
