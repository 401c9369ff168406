import {
  abs4,
  blend,
  Cover,
  choose,
  first,
  floor4,
  fract,
  hash,
  hash4,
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
  for (let x = 0; x < width; x += 4) out.set4(x, blend(from.get4(x), to.get4(x), weight));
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

/** A ribbon whose edges are a travelling sine wave, widening from the middle. */
export function sine(band: Cover, under: Rows, over: Rows, share: f32): void {
  const swing = first(sinTurns(splat(share * 0.5))) * 0.4;
  const halfWidth = splat(share * (1 + band.pixel));
  const centres = band.scratch;
  for (let x = 0; x < band.width; x += 4) {
    centres.set4(x, splat(swing) * sinTurns(band.viewX(x) * splat(0.55) + splat(share)));
  }
  const sharpness = splat(0.6 / band.pixel);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = under.row(y);
    const to = over.row(y);
    const viewY = splat(band.viewY(y));
    for (let x = 0; x < band.width; x += 4) {
      const inside = (halfWidth - abs4(viewY - centres.get4(x))) * sharpness;
      out.set4(x, blend(from.get4(x), to.get4(x), weights(inside)));
    }
  }
}

/** Strokes laid one after another, back and forth, each with a soft leading edge. */
export function roller(band: Cover, under: Rows, over: Rows, share: f32, passes: i32, vertical: bool): void {
  const SOFTNESS: f32 = 0.08;
  const strokesDone = splat(share * <f32>passes);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const from = under.row(y);
    const to = over.row(y);
    const v = splat((<f32>y + 0.5) / <f32>band.height);
    for (let x = 0; x < band.width; x += 4) {
      const u = (ramp(x) + splat(0.5)) * splat(1 / <f32>band.width);
      const stroke = floor4((vertical ? u : v) * splat(<f32>passes));
      const along = vertical ? v : u;
      const travelled = choose(fract(stroke * splat(0.5)) > splat(0.25), splat(1) - along, along);
      const front = saturate(strokesDone - stroke) * splat(1 + SOFTNESS);
      out.set4(x, blend(from.get4(x), to.get4(x), weights((front - travelled) * splat(1 / SOFTNESS))));
    }
  }
}
