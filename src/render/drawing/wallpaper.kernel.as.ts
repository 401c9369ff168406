import {
  BATCH,
  Cover,
  Floats,
  Ints,
  packLevels,
  pairUp,
  rampInt,
  Slice,
  samplesIn,
  splatInt,
  Texture,
  Tile,
  tileAt,
  toFloat,
} from "tapline/kernel";
import { quarter } from "./quarter.as";

export { Tile } from "tapline/kernel";

function mixInks(colours: Floats, first: v128, second: v128, third: v128, white: v128): v128 {
  return first * colours.splat(0) + second * colours.splat(3) + third * colours.splat(6) + white;
}

export function colour(rows: Slice, levels: Ints, stencil: Texture, colours: Floats): void {
  const low = splatInt(255);
  const width = stencil.width;
  for (let y = rows.from; y < rows.to; y++) {
    const out = tileAt(levels, 0).row(y);
    const line = stencil.row(y);
    for (let x = 0; x < width; x += 4) {
      const amounts = line.get4(x);
      const first = toFloat(amounts & low);
      const second = toFloat((amounts >>> 8) & low);
      const third = toFloat((amounts >>> 16) & low);
      const white = toFloat(amounts >>> 24);
      const r = mixInks(colours, first, second, third, white);
      const g = mixInks(colours.from(1), first, second, third, white);
      out.set4(x, packLevels(r, g, mixInks(colours.from(2), first, second, third, white)));
    }
  }
}

/** A source of half the tile's size fills it with its own mirror images. */
export function copy(rows: Slice, levels: Ints, source: Texture): void {
  const tile = tileAt(levels, 0);
  const width = source.width;
  const mirrored = width < tile.width;
  for (let y = rows.from; y < rows.to; y++) {
    const out = tile.row(y);
    const line = source.row(y < source.height ? y : tile.height - 1 - y);
    memory.copy(changetype<usize>(out), changetype<usize>(line), width << 2);
    for (let x = 0; mirrored && x < width; x += 4) {
      const pixels = line.get4(x);
      out.set4(2 * width - 4 - x, i32x4.shuffle(pixels, pixels, 3, 2, 1, 0));
    }
  }
}

function addBorder(tile: Tile): void {
  for (let y = 0; y < tile.height; y++) tile.row(y)[tile.width] = tile.row(y)[0];
  memory.copy(changetype<usize>(tile.row(tile.height)), tile.pixels, tile.stride);
}

export function fillLevels(_: Slice, levels: Ints, count: i32): void {
  addBorder(tileAt(levels, 0));
  for (let level = 1; level < count; level++) {
    const fine = tileAt(levels, level - 1);
    const coarse = tileAt(levels, level);
    const width = coarse.width;
    for (let y = 0; y < coarse.height; y++) {
      const out = coarse.row(y);
      const upper = fine.row(2 * y);
      const lower = fine.row(2 * y + 1);
      if (width < fine.width) for (let x = 0; x < width; x += 4) out.set4(x, quarter(upper, lower, 2 * x));
      else for (let x = 0; x < width; x += 4) out.set4(x, i8x16.avgr_u(upper.get4(x), lower.get4(x)));
    }
    addBorder(coarse);
  }
}

/** Pixels in 2²⁰ths, so that the upper half counts 16ths. It wraps at a multiple of any tile's side. */
function fixed(pixels: f64): i32 {
  return <i32>(<i64>(pixels * 1048576.0));
}

/** (u, v) is at the band's picture's centre, and changes by (stepU, stepV) from one pixel to the next. */
export function cover(band: Cover, levels: Ints, level: i32, u: f64, v: f64, stepU: f64, stepV: f64): void {
  const tile = tileAt(levels, level);
  const samples = samplesIn(band.scratch);
  const side = <f64>tile.width;
  const du = fixed(stepU * side);
  const dv = fixed(stepV * side);
  const halfWidth = <f64>(band.width - 1) / 2;
  const halfHeight = <f64>(band.height - 1) / 2;
  // A texel's centre is half a texel in. Positions are rounded down to 16ths, so a 32nd is added back.
  const firstU = fixed((u - halfWidth * stepU + halfHeight * stepV) * side - 0.46875);
  const firstV = fixed((v - halfWidth * stepV - halfHeight * stepU) * side - 0.46875);
  const pixels = splatInt(<i32>tile.pixels);
  const mask = splatInt(tile.mask);
  const steps = splatInt(tile.steps);
  const nextU = splatInt(du << 2);
  const nextV = splatInt(dv << 2);
  for (let left = 0; left < band.width; left += BATCH / 2) {
    const count = min(BATCH / 2, band.width - left);
    for (let y = band.top; y < band.bottom; y++) {
      let us = i32x4.add(splatInt(firstU - y * dv), i32x4.mul(rampInt(left), splatInt(du)));
      let vs = i32x4.add(splatInt(firstV + y * du), i32x4.mul(rampInt(left), splatInt(dv)));
      for (let x = 0; x < count; x += 4) {
        const place = pairUp(us >>> 16, vs) & mask;
        samples.aimAt(x, i32x4.add(i32x4.dot_i16x8_s(i16x8.shr_u(place, 4), steps), pixels), place);
        us = i32x4.add(us, nextU);
        vs = i32x4.add(vs, nextV);
      }
      samples.fetch(count, tile.stride, band.row(y).from(left));
    }
  }
}
