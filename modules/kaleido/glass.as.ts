import {
  abs4,
  blend,
  clamp4,
  cosTurns,
  exp2,
  hash,
  Ints,
  inks,
  length2,
  ramp,
  round4,
  Slice,
  saturate,
  sinTurns,
  smooth,
  splat,
  Texture,
  unit,
  weights,
} from "tapline/kernel";

const PIECES = 280;

function chance(seed: u32, index: i32): f32 {
  return unit(hash(seed + index * 0x9e3779b9));
}

/** One row of a piece of glass: a leaf, a cut diamond or a bead, with a bright rim and a shadow. */
function drawPieceRow(out: Ints, side: i32, seed: u32, size: f32, fromCentreY: f32): void {
  const one = splat(1);
  const centreX = chance(seed, 1) * <f32>side;
  const turns = splat(chance(seed, 2));
  const cos = cosTurns(turns) * splat(1 / size);
  const sin = sinTurns(turns) * splat(1 / size);
  const kind = size < 22 ? 2 : chance(seed, 3) < 0.68 ? 0 : 1;
  const hue = splat(chance(seed, 4));
  const dy = splat(fromCentreY);
  const reach = <i32>(size * 1.2) + 4;
  for (let x = (<i32>centreX - reach) & ~3; x < <i32>centreX + reach; x += 4) {
    const dx = ramp(x) - splat(centreX);
    const along = dx * cos + dy * sin;
    const across = dy * cos - dx * sin;
    let inset = splat(0.9) - length2(along, across);
    if (kind === 0) inset = splat(1.45) - length2(along, abs4(across) + splat(1.05));
    if (kind === 1) inset = splat(0.447) * (one - abs4(along) - abs4(across) * splat(2));
    if (!v128.any_true(inset > splat(-0.12))) continue;
    const pixelsIn = inset * splat(size);
    const cover = saturate(pixelsIn * splat(0.7) + splat(0.5));
    const rim = saturate(splat(1.9) - pixelsIn * splat(0.6));
    let light = splat(0.55) + inset * splat(0.75);
    let gleam = exp2(length2(along + splat(0.3), across + splat(0.3)) * splat(-6));
    if (kind !== 2) {
      const facet = clamp4(across * splat(size * 0.6), -one, one);
      const cut =
        kind === 0
          ? sinTurns((along - abs4(across) * splat(1.3)) * splat(size / 22)) * splat(0.5)
          : clamp4(along * splat(size * 0.6), -one, one);
      light =
        splat(0.74) +
        along * splat(0.32) +
        facet * splat(0.13) +
        cut * splat(0.14) +
        exp2(inset * splat(-14)) * splat(0.25);
      gleam = smooth(along - splat(0.2)) * splat(0.3);
    }
    // Each piece runs through part of the loop of three colours.
    const phase = hue + along * splat(0.11);
    const ink = inks(
      light * shareOf(phase),
      light * shareOf(phase + splat(0.333)),
      light * shareOf(phase + splat(0.667)),
      gleam + rim * splat(0.6),
    );
    const at = x & (side - 1);
    const shadow = smooth(inset * splat(1 / 0.12) + one) * splat(0.6);
    out.set4(at, blend(blend(out.get4(at), splat(0), weights(shadow)), ink, weights(cover * splat(0.93))));
  }
}

function shareOf(turns: v128): v128 {
  return smooth(splat(1.5) - abs4(turns - round4(turns)) * splat(6));
}

/** Rows of a stencil that repeats: pieces of glass, the largest underneath. Its side is a power of two. */
export function scatterGlass(rows: Slice, stencil: Texture, seed: u32): void {
  const side = stencil.width;
  for (let y = rows.from; y < rows.to; y++) {
    for (let x = 0; x < side; x += 4) {
      const wave = sinTurns(ramp(x) * splat(2 / <f32>side)) * sinTurns(splat(<f32>(y * 2) / <f32>side));
      const zero = splat(0);
      stencil.row(y).set4(x, inks(splat(0.07) - wave * splat(0.06), zero, splat(0.2) + wave * splat(0.12), zero));
    }
  }
  for (let piece = 0; piece < PIECES; piece++) {
    const pieceSeed = hash(seed + piece);
    const remaining = <f32>1 - <f32>piece / <f32>PIECES;
    const size: f32 = <f32>side * (<f32>0.007 + 0.13 * remaining * remaining);
    // The golden ratio spreads the pieces evenly down the tile.
    const centreY = <f32>((piece * 633 + <i32>(seed & 0xffff)) & (side - 1));
    for (let y = rows.from; y < rows.to; y++) {
      const offset = <f32>y - centreY;
      const nearer = offset - nearest<f32>(offset / <f32>side) * <f32>side;
      if (abs(nearer) < size * 1.2 + 2) drawPieceRow(stencil.row(y), side, pieceSeed, size, nearer);
    }
  }
}
