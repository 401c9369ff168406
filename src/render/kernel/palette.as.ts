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
 * Fills a row, up to the next multiple of 8 pixels, with the pixels at a row of addresses, such as places in a palette.
 * As a pass of its own, in scalar loads, this is faster than `gather`.
 */
export function lookUpRow(out: Ints, addresses: Ints, width: i32): void {
  for (let x = 0; x < width; x += 8) {
    const from = changetype<usize>(addresses.from(x));
    const to = changetype<usize>(out.from(x));
    store<u32>(to, load<u32>(load<usize>(from, 0)), 0);
    store<u32>(to, load<u32>(load<usize>(from, 4)), 4);
    store<u32>(to, load<u32>(load<usize>(from, 8)), 8);
    store<u32>(to, load<u32>(load<usize>(from, 12)), 12);
    store<u32>(to, load<u32>(load<usize>(from, 16)), 16);
    store<u32>(to, load<u32>(load<usize>(from, 20)), 20);
    store<u32>(to, load<u32>(load<usize>(from, 24)), 24);
    store<u32>(to, load<u32>(load<usize>(from, 28)), 28);
  }
}

/** Offsets below half a level for four pixels of row y. Added before `packLevels`, they keep gradients from banding. */
export function dither(y: i32): v128 {
  const even = y & 2 ? f32x4(3, 11, 1, 9) : f32x4(0, 8, 2, 10);
  const odd = y & 2 ? f32x4(15, 7, 13, 5) : f32x4(12, 4, 14, 6);
  return ((y & 1 ? odd : even) - splat(7.5)) * splat(1 / <f32>16);
}
