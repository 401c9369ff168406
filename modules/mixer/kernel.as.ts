import {
  abs4,
  BAND_ROWS,
  Band,
  blend,
  Cover,
  choose,
  Floats,
  first,
  floor4,
  fract,
  hash,
  hash4,
  Ints,
  Rows,
  ramp,
  Slice,
  saturate,
  shade,
  sinTurns,
  splat,
  splatInt,
  toInt,
  unit,
  unit4,
  weights,
} from "tapline/kernel";

// The band holds the first input. `isOver` says whether the second is laid over it, or lies under it.

function fadeRow(band: Band, y: i32, second: Rows, isOver: bool, share: f32): void {
  const weight = weights(splat(share));
  const out = band.row(y);
  const from = isOver ? out : second.row(y);
  const to = isOver ? second.row(y) : out;
  const width = band.width;
  if (share <= 0 || share >= 1) copySpan(out, share <= 0 ? from : to, 0, width);
  else for (let x = 0; x < width; x += 4) out.set4(x, blend(from.get4(x), to.get4(x), weight));
}

/** The most that the sine's ribbon swings up and down, in view units. */
export const SWING: f32 = 0.4;

function copySpan(out: Ints, picture: Ints, from: i32, to: i32): void {
  if (picture === out) return;
  for (let x = from; x < to; x += 4) out.set4(x, picture.get4(x));
}

/** Lines and grains are a 540th of the height, or a pixel where that is more. */
function cellsPerPixel(band: Band): f32 {
  return min<f32>(1, 540 / <f32>band.height);
}

export function fade(band: Band, second: Rows, isOver: bool, share: f32): void {
  for (let y = band.top; y < band.bottom; y++) fadeRow(band, y, second, isOver, share);
}

export function dim(band: Cover, picture: Rows, share: f32): void {
  const weight = weights(splat(share));
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = picture.row(y);
    for (let x = 0; x < width; x += 4) out.set4(x, shade(from.get4(x), weight));
  }
}

export function interlace(band: Band, second: Rows, isOver: bool, share: f32, seed: u32): void {
  for (let y = band.top; y < band.bottom; y++) {
    const line = <u32>(<f32>y * cellsPerPixel(band));
    fadeRow(band, y, second, isOver, unit(hash(seed + line)) < share ? 1 : 0);
  }
}

export function dissolve(band: Band, second: Rows, isOver: bool, share: f32, seed: u32): void {
  const cells = cellsPerPixel(band);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = isOver ? out : second.row(y);
    const to = isOver ? second.row(y) : out;
    const lineSeed = splatInt(hash(seed + <u32>(<f32>y * cells)));
    for (let x = 0; x < band.width; x += 4) {
      const turn = unit4(hash4(i32x4.add(lineSeed, toInt(floor4(ramp(x) * splat(cells))))));
      // Each grain fades in over a tenth of the transition.
      out.set4(x, blend(from.get4(x), to.get4(x), weights((splat(share * 1.1) - turn) * splat(10))));
    }
  }
}

/** Where four pixels of each row of a band are, against a ribbon: 0 outside, 1 inside, and −1 near its edge. */
function sideOf(fromCentre: v128, halfWidth: v128, margin: v128): i32 {
  const depth = halfWidth - abs4(fromCentre);
  return i32x4.all_true(depth > margin) ? 1 : i32x4.all_true(depth + margin < splat(0)) ? 0 : -1;
}

/** The view y of the ribbon's middle in each column: a travelling sine wave. */
export function traceRibbon(_: Slice, centres: Floats, width: i32, height: i32, share: f32): void {
  const swing = first(sinTurns(splat(share * 0.5))) * SWING;
  for (let x = 0; x < width; x += 4) {
    const viewX = splat((1 - <f32>width) / <f32>height) + ramp(x) * splat(2 / <f32>height);
    centres.set4(x, splat(swing) * sinTurns(viewX * splat(0.55) + splat(share)));
  }
}

/** A ribbon that widens from its middle. */
export function sine(band: Band, second: Rows, isOver: bool, centres: Floats, share: f32): void {
  const halfWidth = splat(share * (1 + band.pixel));
  const width = band.width;
  const middle = splat((band.viewY(band.top) + band.viewY(band.bottom - 1)) / 2);
  const margin = splat(<f32>BAND_ROWS * band.pixel);
  // Runs of columns on one side: each is its first column and its side. A last one starts at the width.
  const runs = changetype<Ints>(band.scratch);
  let end = 0;
  for (let x = 0, last = -2; x < width; x += 4) {
    const side = sideOf(middle - centres.get4(x), halfWidth, margin);
    if (side === last) continue;
    last = side;
    runs[end] = x;
    runs[end + 1] = side;
    end += 2;
  }
  runs[end] = width;
  const sharpness = splat(0.6 / band.pixel);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = isOver ? out : second.row(y);
    const to = isOver ? second.row(y) : out;
    const viewY = splat(band.viewY(y));
    for (let run = 0; run < end; run += 2) {
      const right = runs[run + 2];
      if (runs[run + 1] >= 0) {
        copySpan(out, runs[run + 1] === 0 ? from : to, runs[run], right);
        continue;
      }
      for (let x = runs[run]; x < right; x += 4) {
        const inside = (halfWidth - abs4(viewY - centres.get4(x))) * sharpness;
        out.set4(x, blend(from.get4(x), to.get4(x), weights(inside)));
      }
    }
  }
}

/** The weights of the paint, `across` the strokes and `along` them, each from 0 to 1. */
function paintAt(across: v128, along: v128, share: f32, passes: i32): v128 {
  const SOFTNESS: f32 = 0.08;
  const stroke = floor4(across * splat(<f32>passes));
  const travelled = choose(fract(stroke * splat(0.5)) > splat(0.25), splat(1) - along, along);
  const front = saturate(splat(share * <f32>passes) - stroke) * splat(1 + SOFTNESS);
  return weights((front - travelled) * splat(1 / SOFTNESS));
}

/** Strokes laid one after another, back and forth, each with a soft leading edge. */
export function roller(band: Band, second: Rows, isOver: bool, share: f32, passes: i32, vertical: bool): void {
  const width = band.width;
  const paint = band.scratch;
  // Only the stroke that is being laid has both pictures.
  const wet = floor(share * <f32>passes);
  const wetLeft = vertical ? max(<i32>((wet * <f32>width) / <f32>passes) - 1, 0) & ~3 : 0;
  const wetRight = vertical ? min((<i32>(((wet + 1) * <f32>width) / <f32>passes) + 5) & ~3, width) : width;
  let painted = false;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = isOver ? out : second.row(y);
    const to = isOver ? second.row(y) : out;
    const v = (<f32>y + 0.5) / <f32>band.height;
    if (!vertical && floor(v * <f32>passes) !== wet) {
      copySpan(out, v * <f32>passes < wet ? to : from, 0, width);
      continue;
    }
    // The rows of a level stroke are all alike.
    for (let x = wetLeft; !painted && x < wetRight; x += 4) {
      const u = (ramp(x) + splat(0.5)) * splat(1 / <f32>width);
      paint.set4(x, vertical ? paintAt(u, splat(v), share, passes) : paintAt(splat(v), u, share, passes));
    }
    painted = !vertical;
    copySpan(out, to, 0, wetLeft);
    for (let x = wetLeft; x < wetRight; x += 4) out.set4(x, blend(from.get4(x), to.get4(x), paint.get4(x)));
    copySpan(out, from, (wetRight + 3) & ~3, width);
  }
}
