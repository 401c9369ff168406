// A band is first traced on a lattice: every other pixel of every other row, and of the row below it. The pixels between
// are interpolated, and then traced too where the samples around them differ.
import { BAND_ROWS, Cover, dither, Floats, Ints, packLevels, splat, splatInt, sqrt4, toInt } from "tapline/kernel";

export const LATTICE_ROWS = BAND_ROWS / 2 + 1;
/** A sample is red, green, blue and alpha in 16 bits each, which count 64ths of a level. */
const LEVEL = 64;
const FULL = 255 * LEVEL;
/** Samples that differ by no more than this have no edge between them that could be seen. */
const SMOOTH = 8 * LEVEL;

/** A packet's pixels are every other one from a column of a row, counted from the band's top. */
export function placeOf(x: i32, row: i32): i32 {
  return (x << 4) | row;
}

export function columnOf(place: i32): i32 {
  return place >> 4;
}

export function rowOf(place: i32): i32 {
  return place & 15;
}

/** Four pixels of a lattice that holds `width` pixels a row: a sample takes the room of the two pixels from its own on. */
function samplesAt(lattice: Ints, width: i32, x: i32, row: i32): Ints {
  return lattice.from((row >> 1) * width + x);
}

function fineLevels(light: v128): v128 {
  return toInt(sqrt4(light) * splat(<f32>FULL));
}

/** Keeps a packet's light, which is four reds, greens and blues, as samples. */
export function keep(lattice: Ints, width: i32, place: i32, light: Floats): void {
  const full = i16x8.splat(<i16>FULL);
  const redBlue = i16x8.min_u(i16x8.narrow_i32x4_u(fineLevels(light.get4(0)), fineLevels(light.get4(8))), full);
  const greenAlpha = i16x8.min_u(i16x8.narrow_i32x4_u(fineLevels(light.get4(4)), splatInt(FULL)), full);
  const redGreen = i16x8.shuffle(redBlue, greenAlpha, 0, 8, 1, 9, 2, 10, 3, 11);
  const blueAlpha = i16x8.shuffle(redBlue, greenAlpha, 4, 12, 5, 13, 6, 14, 7, 15);
  const out = samplesAt(lattice, width, columnOf(place), rowOf(place));
  out.set4(0, i32x4.shuffle(redGreen, blueAlpha, 0, 4, 1, 5));
  out.set4(4, i32x4.shuffle(redGreen, blueAlpha, 2, 6, 3, 7));
}

/** `dither` for the even or the odd pixels of four, to add to their samples before those are rounded down. */
function sampleDither(y: i32, odd: bool): v128 {
  const offsets = toInt((dither(y) + splat(0.5)) * splat(<f32>LEVEL));
  return odd
    ? i16x8.shuffle(offsets, offsets, 2, 2, 2, 2, 6, 6, 6, 6)
    : i16x8.shuffle(offsets, offsets, 0, 0, 0, 0, 4, 4, 4, 4);
}

function interleave(even: v128, odd: v128): v128 {
  const pixels = i8x16.narrow_i16x8_u(i16x8.shr_u(even, 6), i16x8.shr_u(odd, 6));
  return i32x4.shuffle(pixels, pixels, 0, 2, 1, 3);
}

/** Fills the band from its lattice. */
export function interpolate(band: Cover, lattice: Ints, width: i32): void {
  const end = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const upper = samplesAt(lattice, width, 0, y - band.top);
    const lower = samplesAt(lattice, width, 0, y - band.top + 1);
    const evenDither = sampleDither(y, false);
    const oddDither = sampleDither(y, true);
    const out = band.row(y);
    for (let x = 0; x < end; x += 4) {
      const even = i16x8.avgr_u(upper.get4(x), lower.get4(x));
      const odd = i16x8.avgr_u(even, i16x8.avgr_u(upper.get4(x + 2), lower.get4(x + 2)));
      out.set4(x, interleave(i16x8.add(even, evenDither), i16x8.add(odd, oddDither)));
    }
  }
}

function distance(one: v128, other: v128): v128 {
  return i16x8.abs(i16x8.sub(one, other));
}

/** Whether any of four samples is far from its like among another four. */
function differ(one: Ints, other: Ints): i32 {
  const most = i16x8.max_u(distance(one.get4(0), other.get4(0)), distance(one.get4(4), other.get4(4)));
  return <i32>v128.any_true(i16x8.sub_sat_u(most, i16x8.splat(<i16>SMOOTH)));
}

/** Lists the packets from `left` up to `right` that lie between samples which differ, and gives their number. */
export function listEdges(places: Ints, lattice: Ints, width: i32, left: i32, right: i32, rows: i32): i32 {
  let count = 0;
  for (let x = left; x < right; x += 8) {
    let upper = samplesAt(lattice, width, x, 0);
    let across = differ(upper, upper.from(2));
    for (let row = 0; row < rows; row += 2) {
      const lower = upper.from(width);
      const acrossBelow = differ(lower, lower.from(2));
      const hasNext = <i32>(row + 1 < rows);
      const down = differ(upper, lower) & hasNext;
      // Each place is written, and counted only if it is wanted: a branch would be mispredicted along every edge.
      places[count] = placeOf(x + 1, row);
      count += across;
      places[count] = placeOf(x, row + 1);
      count += down;
      places[count] = placeOf(x + 1, row + 1);
      count += (across | acrossBelow | down) & hasNext;
      upper = lower;
      across = acrossBelow;
    }
  }
  return count;
}

/** Draws a packet's light in its own pixels. */
export function expose(band: Cover, place: i32, light: Floats): void {
  const x = columnOf(place);
  const y = band.top + rowOf(place);
  const all = dither(y);
  const noise = x & 1 ? f32x4.shuffle(all, all, 1, 3, 1, 3) : f32x4.shuffle(all, all, 0, 2, 0, 2);
  const full = splat(255);
  const pixels = packLevels(
    sqrt4(light.get4(0)) * full + noise,
    sqrt4(light.get4(4)) * full + noise,
    sqrt4(light.get4(8)) * full + noise,
  );
  const out = band.row(y).from(x);
  out[0] = i32x4.extract_lane(pixels, 0);
  out[2] = i32x4.extract_lane(pixels, 1);
  out[4] = i32x4.extract_lane(pixels, 2);
  out[6] = i32x4.extract_lane(pixels, 3);
}
