import { Ints } from "./arrays.as";
import { cosTurns, sinTurns, splat, splatInt } from "./math.as";
import { blue, Color, green, pack, red } from "./pixels.as";

/** The smooth loop through four values a quarter turn apart. */
function loop(turns: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  const swing = (a - c) * cosTurns(turns) + (b - d) * sinTurns(turns);
  return (a + b + c + d + (a - b + c - d) * cosTurns(turns + turns)) * splat(0.25) + swing * splat(0.5);
}

/** Four pixels from a smooth loop of colours: `first` at whole turns, and the others a quarter turn apart. */
export function colorLoop(turns: v128, first: Color, second: Color, third: Color, fourth: Color): v128 {
  const a = splatInt(first);
  const b = splatInt(second);
  const c = splatInt(third);
  const d = splatInt(fourth);
  const r = loop(turns, red(a), red(b), red(c), red(d));
  const g = loop(turns, green(a), green(b), green(c), green(d));
  return pack(r, g, loop(turns, blue(a), blue(b), blue(c), blue(d)));
}

/**
 * Colours a row from a row of byte offsets into a palette, up to the next multiple of 8 pixels.
 * As a pass of its own, in scalar loads, this is faster than `gather`.
 */
export function lookUpRow(out: Ints, offsets: Ints, width: i32, palette: Ints): void {
  const colors = changetype<usize>(palette);
  for (let x = 0; x < width; x += 8) {
    const from = changetype<usize>(offsets.from(x));
    const to = changetype<usize>(out.from(x));
    lookUpPair(to, from, colors, 0);
    lookUpPair(to, from, colors, 8);
    lookUpPair(to, from, colors, 16);
    lookUpPair(to, from, colors, 24);
  }
}

function lookUpPair(to: usize, from: usize, colors: usize, at: usize): void {
  store<u32>(to + at, load<u32>(colors + load<u32>(from + at)));
  store<u32>(to + at, load<u32>(colors + load<u32>(from + at, 4)), 4);
}

/** Offsets below half a level for four pixels of row y. Added before `packLevels`, they keep gradients from banding. */
export function dither(y: i32): v128 {
  const even = y & 2 ? f32x4(3, 11, 1, 9) : f32x4(0, 8, 2, 10);
  const odd = y & 2 ? f32x4(15, 7, 13, 5) : f32x4(12, 4, 14, 6);
  return ((y & 1 ? odd : even) - splat(7.5)) * splat(1 / <f32>16);
}
