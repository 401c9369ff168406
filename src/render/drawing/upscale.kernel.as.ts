import { Cover, Ints, MAXIMUM_SIDE, Slice, Texture } from "tapline/kernel";

// Rows are first blended at the grid's width, into 16-bit channels. Each is then widened in runs: up to four pixels
// that lie between the same two cells. A run's spare pixels are overwritten by the next.

/** A run is its cell's and its first pixel's byte offsets, two spare words, and a weight for each of 16 channels. */
export const RUN_WORDS = 12;
const WEIGHT_BITS = 7;
/** From one blended row to the next: room for the widest picture, and not a multiple of the cache's period. */
const LINE_BYTES = 8 * MAXIMUM_SIDE + 1088;

/** Where a pixel's centre lies among the cells' centres, in 128ths. */
function placeOf(pixel: i32, cells: i32, pixels: i32): i32 {
  const place = ((<f64>pixel + 0.5) * <f64>cells) / <f64>pixels - 0.5;
  return min(max(<i32>(place * 128 + 0.5), 0), (cells - 1) << WEIGHT_BITS);
}

/** The first record holds how many runs have room for four pixels, and how many there are in all. */
export function planRuns(_: Slice, runs: Ints, cells: i32, width: i32): void {
  let count = 0;
  for (let x = 0; x < width; ) {
    const run = runs.from(RUN_WORDS * ++count);
    const cell = placeOf(x, cells, width) >> WEIGHT_BITS;
    const room = x + 4 <= width ? 4 : 1;
    if (room === 4) runs[0] = count;
    run[0] = 8 * cell;
    run[1] = 4 * x;
    for (let lane = 0; lane < room; lane++, x++) {
      const weight = placeOf(x, cells, width) - (cell << WEIGHT_BITS);
      if (weight >> WEIGHT_BITS !== 0) break;
      run[4 + 2 * lane] = run[5 + 2 * lane] = weight * 0x10001;
    }
  }
  runs[1] = count;
}

function between(from: v128, change: v128, weight: v128): v128 {
  return i16x8.add(from, i16x8.shr_s(i16x8.mul(change, weight), WEIGHT_BITS));
}

function blendPair(upper: v128, lower: v128, weight: v128): v128 {
  return between(upper, i16x8.sub(lower, upper), weight);
}

function blendRows(line: usize, grid: Texture, place: i32): void {
  const row = place >> WEIGHT_BITS;
  const upper = changetype<usize>(grid.row(row));
  const lower = changetype<usize>(grid.row(min(row + 1, grid.height - 1)));
  const weight = i16x8.splat(<i16>(place - (row << WEIGHT_BITS)));
  const bytes = 4 * grid.width;
  for (let at = 0; at < bytes; at += 32) {
    const out = line + 2 * at;
    const above = upper + at;
    const below = lower + at;
    v128.store(out, blendPair(v128.load8x8_u(above, 0), v128.load8x8_u(below, 0), weight), 0);
    v128.store(out, blendPair(v128.load8x8_u(above, 8), v128.load8x8_u(below, 8), weight), 16);
    v128.store(out, blendPair(v128.load8x8_u(above, 16), v128.load8x8_u(below, 16), weight), 32);
    v128.store(out, blendPair(v128.load8x8_u(above, 24), v128.load8x8_u(below, 24), weight), 48);
  }
}

function widen(cell: usize, near: v128, far: v128): v128 {
  const from = v128.load64_splat(cell);
  const change = i16x8.sub(v128.load64_splat(cell, 8), from);
  return i8x16.narrow_i16x8_u(between(from, change, near), between(from, change, far));
}

function put(out: usize, pixels: v128, whole: bool): void {
  if (whole) v128.store(out, pixels);
  else v128.store32_lane(out, pixels, 0);
}

/** Four rows from `y`. Past the band's end, its last row is drawn again. */
function widenRows(band: Cover, y: i32, runs: Ints, from: i32, to: i32, whole: bool): void {
  const lines = changetype<usize>(band.scratch);
  const last = band.bottom - 1;
  const first = changetype<usize>(band.row(y));
  const second = changetype<usize>(band.row(min(y + 1, last)));
  const third = changetype<usize>(band.row(min(y + 2, last)));
  const fourth = changetype<usize>(band.row(min(y + 3, last)));
  const end = changetype<usize>(runs.from(RUN_WORDS * (to + 1)));
  for (let run = changetype<usize>(runs.from(RUN_WORDS * (from + 1))); run < end; run += 4 * RUN_WORDS) {
    const cell = lines + load<i32>(run);
    const x = load<i32>(run, 4);
    const near = v128.load(run, 16);
    const far = v128.load(run, 32);
    put(first + x, widen(cell, near, far), whole);
    put(second + x, widen(cell + LINE_BYTES, near, far), whole);
    put(third + x, widen(cell + 2 * LINE_BYTES, near, far), whole);
    put(fourth + x, widen(cell + 3 * LINE_BYTES, near, far), whole);
  }
}

export function stretch(band: Cover, grid: Texture, runs: Ints): void {
  for (let y = band.top; y < band.bottom; y += 4) {
    for (let line = 0; line < 4; line++) {
      const place = placeOf(min(y + line, band.bottom - 1), grid.height, band.height);
      blendRows(changetype<usize>(band.scratch) + line * LINE_BYTES, grid, place);
    }
    widenRows(band, y, runs, 0, runs[0], true);
    widenRows(band, y, runs, runs[0], runs[1], false);
  }
}
