import { Ints } from "./arrays.as";
import { cosTurns, sinTurns, splat, splatInt } from "./math.as";
import { blend, blue, Color, green, pack, red, weights } from "./pixels.as";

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

/** Four pixels that go from one colour at 0, through the next at 1, to the last at 2. */
export function colorRamp(place: v128, first: Color, second: Color, third: Color): v128 {
  return blend(blend(splatInt(first), splatInt(second), weights(place)), splatInt(third), weights(place - splat(1)));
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
