import {
  abs4,
  angleTurns,
  blend,
  floor4,
  fract,
  length2,
  max4,
  min4,
  pack,
  ramp,
  Slice,
  saturate,
  splat,
  splatInt,
  Texture,
  toFloat,
  toInt,
  weights,
} from "tapline/kernel";

/** The strokes of the digits from 4 down to 1, a byte each: top, middle, bottom, then the left and the right pair. */
const DIGITS: i32 = 0x60_37_67_6a;

/** The distance outside a box around a point. */
function box(x: v128, y: v128, middleX: f32, middleY: f32, halfWidth: f32, halfHeight: f32): v128 {
  const beside = max4(abs4(x - splat(middleX)) - splat(halfWidth), splat(0));
  return length2(beside, max4(abs4(y - splat(middleY)) - splat(halfHeight), splat(0)));
}

function digit(x: v128, y: v128, strokes: i32): v128 {
  let distance = splat(1);
  // A 1 has only its right side, which is moved to the middle.
  const across = strokes === 0x60 ? x + splat(0.14) : x;
  for (let stroke = 0; stroke < 7; stroke++) {
    if (!((strokes >> stroke) & 1)) continue;
    const line =
      stroke < 3
        ? box(across, y, 0, (<f32>stroke - 1) * 0.27, 0.14, 0)
        : box(across, y, stroke < 5 ? -0.14 : 0.14, stroke & 1 ? -0.135 : 0.135, 0, 0.135);
    distance = min4(distance, line);
  }
  return distance;
}

/** Colour bars behind a countdown, on a card with round corners. The pixels are premultiplied. */
export function card(rows: Slice, bitmap: Texture, seconds: f32): void {
  const sharp = splat(<f32>bitmap.height * 0.5);
  const aspect = <f32>bitmap.width / <f32>bitmap.height;
  const strokes = (DIGITS >> (8 * (<i32>seconds & 3))) & 255;
  const swept = splat(seconds - floor(seconds));
  for (let row = rows.from; row < rows.to; row++) {
    const y = splat(<f32>row + 0.5) / sharp - splat(1);
    for (let column = 0; column < bitmap.width; column += 4) {
      const x = (ramp(column) + splat(0.5)) / sharp - splat(aspect);
      const share = (ramp(column) + splat(0.5)) / splat(<f32>bitmap.width);
      const off = ~toInt(floor4(share * splat(7)));
      const bar = splat(0.75);
      const one = splatInt(1);
      const bars = pack(toFloat((off >> 1) & one) * bar, toFloat((off >> 2) & one) * bar, toFloat(off & one) * bar);
      let pixels = blend(bars, pack(share, share, share), inside(splat(0.75) - y, sharp));
      const radius = length2(x, y);
      const lit = inside((fract(angleTurns(x, splat(0) - y)) - swept) * radius * splat(6.28), sharp);
      pixels = blend(
        pixels,
        blend(splatInt(0xff181412), splatInt(0xff584840), lit),
        inside(radius - splat(0.6), sharp),
      );
      const ink = min4(abs4(radius - splat(0.6)) - splat(0.015), digit(x, y, strokes) - splat(0.04));
      pixels = blend(pixels, splatInt(-1), inside(ink, sharp));
      const edge = box(x, y, 0, 0, aspect - 0.1, 0.9) - splat(0.1);
      bitmap.row(row).set4(column, blend(splatInt(0), pixels, inside(edge, sharp)));
    }
  }
}

/** The weights of the pixels at some distances outside a shape. */
function inside(distance: v128, pixelsPerUnit: v128): v128 {
  return weights(saturate(splat(0.5) - distance * pixelsPerUnit));
}
