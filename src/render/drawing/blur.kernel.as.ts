import { Cover, exp2, first, Ints, splat, Texture } from "tapline/kernel";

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

export function gaussian(band: Cover, source: Texture, deviation: f32): void {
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

export function double(band: Cover, source: Texture): void {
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
