import {
  abs4,
  choose,
  clamp4,
  cosTurns,
  exp2,
  fract,
  hash,
  inks,
  length2,
  max4,
  ramp,
  Slice,
  saturate,
  sinTurns,
  smooth,
  splat,
  sqrt4,
  Texture,
} from "tapline/kernel";

const CELLS = 4;
const RIBBON: f32 = 0.17;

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
