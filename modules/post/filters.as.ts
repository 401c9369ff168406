import { Cover, choose, exp2, first, Ints, splat, splatInt, Texture } from "tapline/kernel";

/** The most pixels on either side that a Gaussian reads. */
const REACH = 5;

function extendPixels(line: Ints, width: i32): void {
  for (let step = 1; step <= REACH; step++) {
    line[-step] = line[0];
    line[width - 1 + step] = line[width - 1];
  }
}

/** Writes the weighted means of some rows. `taps` holds each row's address, then its weight in 256ths. */
function convolve(taps: Ints, count: i32, width: i32, out: Ints): void {
  const low = i16x8.splat(255);
  for (let x = 0; x < width; x += 8) {
    let leftEven = i16x8.splat(128);
    let leftOdd = leftEven;
    let rightEven = leftEven;
    let rightOdd = leftEven;
    for (let tap = 0; tap < 2 * count; tap += 2) {
      const pixels = changetype<Ints>(taps[tap]).from(x);
      const weight = taps.splat(tap + 1);
      const left = pixels.get4(0);
      const right = pixels.get4(4);
      leftEven = i16x8.add(leftEven, i16x8.mul(left & low, weight));
      leftOdd = i16x8.add(leftOdd, i16x8.mul(i16x8.shr_u(left, 8), weight));
      rightEven = i16x8.add(rightEven, i16x8.mul(right & low, weight));
      rightOdd = i16x8.add(rightOdd, i16x8.mul(i16x8.shr_u(right, 8), weight));
    }
    out.set4(x, i16x8.shr_u(leftEven, 8) | v128.andnot(leftOdd, low));
    out.set4(x + 4, i16x8.shr_u(rightEven, 8) | v128.andnot(rightOdd, low));
  }
}

function bell(distance: i32, deviation: f32): f32 {
  return first(exp2(splat((-0.7213475 * <f32>(distance * distance)) / (deviation * deviation))));
}

export function blurBand(band: Cover, source: Texture, deviation: f32): void {
  const taps = changetype<Ints>(band.scratch);
  const line = taps.from(64);
  const reach = max(1, min(<i32>(deviation * 3), REACH));
  const count = 2 * reach + 1;
  let total: f32 = 0;
  for (let tap = 0; tap < count; tap++) total += bell(tap - reach, deviation);
  let rest = 256;
  for (let tap = 0; tap < count; tap++) {
    const weight = tap === reach ? 0 : <i32>((bell(tap - reach, deviation) * 256) / total + 0.5);
    taps[2 * tap + 1] = weight * 0x10001;
    rest -= weight;
  }
  taps[2 * reach + 1] = rest * 0x10001;
  for (let y = band.top; y < band.bottom; y++) {
    for (let tap = 0; tap < count; tap++) {
      taps[2 * tap] = changetype<i32>(source.row(max(0, min(y + tap - reach, source.height - 1))));
    }
    convolve(taps, count, band.width, line);
    extendPixels(line, band.width);
    for (let tap = 0; tap < count; tap++) taps[2 * tap] = changetype<i32>(line.from(tap - reach));
    convolve(taps, count, band.width, band.row(y));
  }
}

/** Mixes three parts of `near` with one of `far`. One step rounds down and one up, so the level does not drift. */
function mixThreeToOne(near: v128, far: v128): v128 {
  return i8x16.avgr_u(near, ~i8x16.avgr_u(~near, ~far));
}

export function doubleBand(band: Cover, source: Texture): void {
  const line = changetype<Ints>(band.scratch).from(16);
  const width = source.width;
  for (let y = band.top; y < band.bottom; y++) {
    const near = source.row(y >> 1);
    const far = source.row(max(0, min((y >> 1) + (y & 1 ? 1 : -1), source.height - 1)));
    for (let x = 0; x < width; x += 4) line.set4(x, ~mixThreeToOne(~near.get4(x), ~far.get4(x)));
    extendPixels(line, width);
    const out = band.row(y);
    for (let x = 0; x < width; x += 4) {
      const even = mixThreeToOne(line.get4(x), line.get4(x - 1));
      const odd = mixThreeToOne(line.get4(x), line.get4(x + 1));
      out.set4(2 * x, i32x4.shuffle(even, odd, 0, 4, 1, 5));
      out.set4(2 * x + 4, i32x4.shuffle(even, odd, 2, 6, 3, 7));
    }
  }
}

/**
 * Replaces one channel of a band by that of the source magnified about its centre, by reading at `scale` below 1.
 * A `fresh` band takes the other channels from the source.
 * Four pixels at a time share one shift, which spares a gather.
 */
export function magnifyChannel(band: Cover, source: Texture, channel: i32, scale: f32, fresh: bool): void {
  const width = band.width;
  const columns = changetype<Ints>(band.scratch);
  for (let x = 0; x < width; x += 4) {
    const shifted = <f32>x + (<f32>x + 2 - <f32>width / 2) * (scale - 1);
    const fixed = max(0, min(<i32>(shifted * 256), max(x, width - 4) << 8));
    columns[x >> 1] = fixed >> 8;
    columns[(x >> 1) + 1] = (fixed & 255) * 0x10001;
  }
  const mask = splatInt(255 << (8 * channel));
  for (let y = band.top; y < band.bottom; y++) {
    const middle = <f32>(band.height - 1) / 2;
    const fixed = <i32>((middle + (<f32>y - middle) * scale) * 256);
    const upper = source.row(fixed >> 8);
    const lower = source.row((fixed >> 8) + 1);
    const down = i16x8.splat(<i16>(fixed & 255));
    const out = band.row(y);
    const rest = fresh ? source.row(y) : out;
    for (let x = 0; x < width; x += 4) {
      const column = columns[x >> 1];
      const across = columns.splat((x >> 1) + 1);
      const top = mixLevels(levelsOf(upper, column, channel), levelsOf(upper, column + 1, channel), across);
      const bottom = mixLevels(levelsOf(lower, column, channel), levelsOf(lower, column + 1, channel), across);
      const levels = mixLevels(top, bottom, down);
      out.set4(x, choose(mask, channel & 1 ? i16x8.shl(levels, 8) : levels, rest.get4(x)));
    }
  }
}

function levelsOf(row: Ints, x: i32, channel: i32): v128 {
  return channel & 1 ? i16x8.shr_u(row.get4(x), 8) : row.get4(x) & i16x8.splat(255);
}

function mixLevels(a: v128, b: v128, weight: v128): v128 {
  return i16x8.shr_u(i16x8.add(i16x8.shl(a, 8), i16x8.mul(i16x8.sub(b, a), weight)), 8);
}
