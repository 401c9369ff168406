import {
  abs4,
  addPixels,
  blend,
  fract,
  Ints,
  max4,
  ramp,
  Slice,
  saturate,
  splat,
  splatInt,
  sqrt4,
  Texture,
  toInt,
  weights,
} from "tapline/kernel";

/** Fans across a tile. Each row of them is set half a fan aside and a quarter of a fan below the last. */
const FANS = 2;
const RINGS: f32 = 4;
const RADIUS: f32 = 0.51;
const SHADOW: f32 = 0.07;
// Stencil pixels of one colour alone.
const FIRST_INK = 0xff;
const SECOND_INK = 0xff00;
const THIRD_INK = 0xff0000;

/** One line of a fan. It is opaque within its rim, and casts a shadow beyond. */
function drawFan(out: Ints, width: i32, pixel: f32, centre: f32, dy: f32, ink: i32): void {
  const one = splat(1);
  const reach = sqrt<f32>((RADIUS + SHADOW) * (RADIUS + SHADOW) - dy * dy) / pixel;
  const end = min(<i32>(centre + reach) + 1, width);
  const sharpness = splat(0.8 / pixel);
  const squaredY = splat(dy * dy);
  for (let x = max(<i32>(centre - reach), 0) & ~3; x < end; x += 4) {
    const dx = (ramp(x) - splat(centre)) * splat(pixel);
    const radius = sqrt4(dx * dx + squaredY);
    const inset = splat(RADIUS) - radius;
    const ring = fract(inset * splat(RINGS / RADIUS));
    const crest = saturate((splat(0.3) - abs4(ring - splat(0.32))) * sharpness * splat(RADIUS / RINGS) + splat(0.5));
    const light = crest * (one - ring * splat(0.7)) * (splat(0.3) + radius * splat(0.7 / RADIUS));
    const lit = addPixels(blend(splatInt(THIRD_INK), splatInt(ink), weights(light)), gleam(light));
    const near = saturate(one + inset * splat(1 / SHADOW));
    const under = blend(out.get4(x), splatInt(THIRD_INK), weights(near * near * splat(0.8)));
    out.set4(x, blend(under, lit, weights(inset * sharpness + splat(0.5))));
  }
}

function gleam(light: v128): v128 {
  return toInt(max4(light - splat(0.7), splat(0)) * splat(420)) << 24;
}

/** A stencil of overlapping fans of rings (seigaiha). */
export function waves(rows: Slice, stencil: Texture): void {
  const width = stencil.width;
  const pixel = <f32>FANS / <f32>width;
  for (let y = rows.from; y < rows.to; y++) {
    const out = stencil.row(y);
    for (let x = 0; x < width; x += 4) out.set4(x, splatInt(THIRD_INK));
    const place = (<f32>y + 0.5) * pixel;
    // Rows further back than these are hidden.
    for (let row = <i32>(place * 4); <f32>row / 4 - place < RADIUS + SHADOW; row++) {
      for (let fan = -1; fan <= FANS; fan++) {
        const centre = (<f32>fan + <f32>(row & 1) / 2) / pixel - 0.5;
        const accented = row % 4 === 0 && (((row >> 2) + fan) & 1) === 0;
        drawFan(out, width, pixel, centre, <f32>row / 4 - place, accented ? SECOND_INK : FIRST_INK);
      }
    }
  }
}
