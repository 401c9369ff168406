import {
  abs4,
  BAND_ROWS,
  blend,
  Cover,
  choose,
  first,
  floor4,
  fract,
  hash,
  hash4,
  Ints,
  Rows,
  ramp,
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

function fadeRow(band: Cover, y: i32, under: Rows, over: Rows, share: f32): void {
  const weight = weights(splat(share));
  const out = band.row(y);
  const from = under.row(y);
  const to = over.row(y);
  const width = band.width;
  if (share <= 0 || share >= 1) copySpan(out, share <= 0 ? from : to, 0, width);
  else for (let x = 0; x < width; x += 4) out.set4(x, blend(from.get4(x), to.get4(x), weight));
}

/** The most that the sine's ribbon swings up and down, in view units. */
export const SWING: f32 = 0.4;

function copySpan(out: Ints, picture: Ints, from: i32, to: i32): void {
  for (let x = from; x < to; x += 4) out.set4(x, picture.get4(x));
}

/** Lines and grains are a 540th of the height, or a pixel where that is more. */
function cellsPerPixel(band: Cover): f32 {
  return min<f32>(1, 540 / <f32>band.height);
}

export function fade(band: Cover, under: Rows, over: Rows, share: f32): void {
  for (let y = band.top; y < band.bottom; y++) fadeRow(band, y, under, over, share);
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

export function interlace(band: Cover, under: Rows, over: Rows, share: f32, seed: u32): void {
  for (let y = band.top; y < band.bottom; y++) {
    const line = <u32>(<f32>y * cellsPerPixel(band));
    fadeRow(band, y, under, over, unit(hash(seed + line)) < share ? 1 : 0);
  }
}

export function dissolve(band: Cover, under: Rows, over: Rows, share: f32, seed: u32): void {
  const cells = cellsPerPixel(band);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = under.row(y);
    const to = over.row(y);
    const lineSeed = splatInt(hash(seed + <u32>(<f32>y * cells)));
    for (let x = 0; x < band.width; x += 4) {
      const turn = unit4(hash4(i32x4.add(lineSeed, toInt(floor4(ramp(x) * splat(cells))))));
      // Each grain fades in over a tenth of the transition.
      out.set4(x, blend(from.get4(x), to.get4(x), weights((splat(share * 1.1) - turn) * splat(10))));
    }
  }
}

/** Where four pixels of each row of a band are, against a ribbon: 0 outside, 1 inside, and −1 near its edge. */
function sideOf(band: Cover, centre: v128, halfWidth: v128): i32 {
  const middle = (band.viewY(band.top) + band.viewY(band.bottom - 1)) / 2;
  const depth = halfWidth - abs4(splat(middle) - centre);
  const margin = splat(<f32>BAND_ROWS * band.pixel);
  return i32x4.all_true(depth > margin) ? 1 : i32x4.all_true(depth < -margin) ? 0 : -1;
}

/** A ribbon whose edges are a travelling sine wave, widening from the middle. */
export function sine(band: Cover, under: Rows, over: Rows, share: f32): void {
  const swing = first(sinTurns(splat(share * 0.5))) * SWING;
  const halfWidth = splat(share * (1 + band.pixel));
  const width = band.width;
  const centres = band.scratch;
  for (let x = 0; x < width; x += 4) {
    centres.set4(x, splat(swing) * sinTurns(band.viewX(x) * splat(0.55) + splat(share)));
  }
  const sharpness = splat(0.6 / band.pixel);
  for (let left = 0, right = 0; left < width; left = right) {
    const side = sideOf(band, centres.get4(left), halfWidth);
    do right += 4;
    while (right < width && sideOf(band, centres.get4(right), halfWidth) === side);
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y);
      const from = under.row(y);
      const to = over.row(y);
      if (side >= 0) {
        copySpan(out, side === 0 ? from : to, left, right);
        continue;
      }
      const viewY = splat(band.viewY(y));
      for (let x = left; x < right; x += 4) {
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
export function roller(band: Cover, under: Rows, over: Rows, share: f32, passes: i32, vertical: bool): void {
  const width = band.width;
  const paint = band.scratch;
  // Only the stroke that is being laid has both pictures.
  const wet = floor(share * <f32>passes);
  const wetLeft = vertical ? max(<i32>((wet * <f32>width) / <f32>passes) - 1, 0) & ~3 : 0;
  const wetRight = vertical ? min((<i32>(((wet + 1) * <f32>width) / <f32>passes) + 5) & ~3, width) : width;
  let painted = false;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = under.row(y);
    const to = over.row(y);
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
