import {
  abs4,
  Cover,
  choose,
  clamp4,
  cosTurns,
  exp2,
  fract,
  hash,
  Ints,
  inks,
  length2,
  max4,
  ramp,
  rampInt,
  Slice,
  sampleFixed,
  saturate,
  sinTurns,
  smooth,
  splat,
  splatInt,
  sqrt4,
  Texture,
  tileAt,
} from "tapline/kernel";

/** Pixels drawn down a band before moving right, so that the texels they share stay in the nearest cache. */
const BLOCK = 64;
const CELLS = 4;
const RIBBON: f32 = 0.17;

/** Tiles as a 32-bit fraction, which wraps by itself. */
function wrapping(tiles: f64): i32 {
  return <i32>(<i64>(tiles * 4294967296.0));
}

/** (u, v) is at the frame's centre, and changes by (stepU, stepV) from one pixel to the next. */
export function rotozoom(band: Cover, levels: Ints, level: i32, u: f64, v: f64, stepU: f64, stepV: f64): void {
  const tile = tileAt(levels, level);
  const pixels = tile.pixels;
  const stride = tile.stride;
  const toTexels = 24 - ctz(tile.width);
  const du = wrapping(stepU);
  const dv = wrapping(stepV);
  // Half steps are taken from the signed step, since a whole tile's worth of wrapping does not halve.
  const halfTexel = wrapping(0.5 / <f64>tile.width);
  const firstU = wrapping(u) - halfTexel - (band.width - 1) * (du >> 1) + (band.height - 1) * (dv >> 1);
  const firstV = wrapping(v) - halfTexel - (band.width - 1) * (dv >> 1) - (band.height - 1) * (du >> 1);
  const lanesU = i32x4.mul(rampInt(0), splatInt(du));
  const lanesV = i32x4.mul(rampInt(0), splatInt(dv));
  const nextU = splatInt(du << 2);
  const nextV = splatInt(dv << 2);
  for (let left = 0; left < band.width; left += BLOCK) {
    const right = min(left + BLOCK, band.width);
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y);
      let us = i32x4.add(splatInt(firstU + left * du - y * dv), lanesU);
      let vs = i32x4.add(splatInt(firstV + left * dv + y * du), lanesV);
      for (let x = left; x < right; x += 4) {
        out.set4(x, sampleFixed(pixels, stride, us >>> toTexels, vs >>> toTexels));
        us = i32x4.add(us, nextU);
        vs = i32x4.add(vs, nextV);
      }
    }
  }
}

/** Glossy ribbons that wind from cell to cell (Truchet tiles), over a ground that echoes them. */
export function weave(rows: Slice, stencil: Texture, seed: u32): void {
  const side = <f32>stencil.width;
  const sharpness = splat(side / <f32>CELLS / 1.4);
  const one = splat(1);
  const half = splat(0.5);
  for (let y = rows.from; y < rows.to; y++) {
    const v = splat((<f32>y + 0.5) / side);
    for (let x = 0; x < stencil.width; x += 4) {
      const u = (ramp(x) + half) * splat(1 / side);
      const column = (x * CELLS) / stencil.width;
      const line = (y * CELLS) / stencil.width;
      const flipped = hash(seed + line * CELLS + column) & 1;
      const flip = splat(flipped ? -1 : 1);
      const cellX = (fract(u * splat(<f32>CELLS)) - half) * flip;
      const cellY = fract(v * splat(<f32>CELLS)) - half;
      const corner = choose(cellX + cellY > splat(0), half, -half);
      const dx = cellX - corner;
      const dy = cellY - corner;
      const radius = max4(length2(dx, dy), splat(1e-4));
      const off = radius - half;
      const across = clamp4(off * splat(1 / RIBBON), -one, one);
      const facing = (dx * flip * splat(-0.6) + dy * splat(-0.8)) / radius;
      const lit = saturate(across * facing * splat(0.62) + sqrt4(one - across * across) * splat(0.78));
      const cover = saturate((splat(RIBBON) - abs4(off)) * sharpness + half);
      const body = cover * (splat(0.25) + splat(0.8) * lit * lit);
      const gleam = cover * exp2((lit - one) * splat(34)) * splat(0.7);
      const hue = smooth(half + splat(0.42) * sinTurns(u + v) + splat(0.25) * sinTurns(u - v - v));
      // The ribbons part the ground into two regions, which alternate like a chessboard's squares.
      const region = splat((column + line + flipped) & 1 ? 1 : -1) * off > splat(0);
      const gap = abs4(off) - splat(RIBBON);
      const shadow = splat(0.2) + splat(0.8) * smooth((gap + facing * across * splat(0.03)) * splat(6));
      const echo = smooth(cosTurns(gap * splat(9)) * splat(1.4) - splat(0.1));
      const ground =
        (one - cover) * shadow * choose(region, splat(0.8) + echo * splat(0.2), splat(0.16) + echo * splat(0.22));
      const mist = ground * echo * (region & splat(0.14));
      stencil.row(y).set4(x, inks(body * (one - hue), body * hue, ground, gleam + mist));
    }
  }
}
