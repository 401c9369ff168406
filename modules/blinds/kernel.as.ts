import {
  abs4,
  Band,
  BLACK,
  blend,
  Color,
  Cover,
  clamp4,
  floor4,
  Ints,
  max4,
  min4,
  Paint,
  ramp,
  Slice,
  saturate,
  shade,
  sinTurns,
  splat,
  splatInt,
  weights,
} from "tapline/kernel";

/** The `weights` of a pixel that a slat covers wholly. */
const WHOLE = 0x1000100;

/** How much of a pixel, `size` slats wide and centred at `position`, one slat covers. */
function overlap(position: v128, size: v128, slat: v128, phase: f32, step: f32): v128 {
  const reach = abs4(sinTurns(splat(phase) + slat * splat(step))) * splat(0.5);
  const offset = position - slat - splat(0.5);
  const half = size * splat(0.5);
  return max4(min4(offset + half, reach) - max4(offset - half, -reach), splat(0)) / size;
}

/** For each pixel across the slats, `size` slats wide: the weights of the ink, and of the light on it. */
export function profile(slice: Slice, covers: Ints, lights: Ints, size: f32, phase: f32, step: f32, gloss: f32): void {
  for (let index = 4 * slice.from; index < 4 * slice.to; index += 4) {
    const position = (ramp(index) + splat(0.5)) * splat(size);
    // A pixel can straddle the seam between two slats.
    const before = floor4(position - splat(0.5));
    const after = before + splat(1);
    const seen = splat(min<f32>(size, 1));
    const cover = overlap(position, seen, before, phase, step) + overlap(position, seen, after, phase, step);
    const slat = floor4(position);
    const turns = splat(phase) + slat * splat(step);
    const facing = abs4(sinTurns(turns));
    const across = clamp4((position - slat - splat(0.5)) / max4(facing, splat(0.001)), splat(-0.5), splat(0.5));
    // The highlight rolls over the curved slat as it turns.
    const fromHighlight = across + splat(0.15) + sinTurns(turns + turns) * splat(0.2);
    const dimming = saturate(fromHighlight * fromHighlight * splat(2.2) + (splat(1) - facing) * splat(0.3));
    covers.set4(index, weights(cover));
    lights.set4(index, weights(splat(1) - dimming * splat(gloss)));
  }
}

function paintHorizontal(out: Ints, onBlack: bool, ink: Ints, width: i32, cover: i32, light: v128): void {
  if (cover === 0) {
    if (onBlack) for (let x = 0; x < width; x += 4) out.set4(x, splatInt(BLACK));
  } else if (cover === WHOLE) {
    for (let x = 0; x < width; x += 4) out.set4(x, shade(ink.get4(x), light));
  } else {
    for (let x = 0; x < width; x += 4) {
      out.set4(x, blend(onBlack ? splatInt(BLACK) : out.get4(x), shade(ink.get4(x), light), splatInt(cover)));
    }
  }
}

/** As `shade` of a row that `splitChannels` has taken apart. */
function shadeSplit(out: Ints, halves: Ints, width: i32, light: v128): void {
  const oddLight = (light & splatInt(0xffff)) | splatInt(256 << 16);
  const high = i16x8.splat(-256);
  for (let x = 0; x < width; x += 4) {
    out.set4(
      x,
      i16x8.shr_u(i16x8.mul(halves.get4(2 * x), light), 8) | (i16x8.mul(halves.get4(2 * x + 4), oddLight) & high),
    );
  }
}

/** For each four pixels, their even channels and then their odd ones, in 16 bits each. */
function splitChannels(halves: Ints, row: Ints, width: i32): void {
  for (let x = 0; x < width; x += 4) {
    halves.set4(2 * x, row.get4(x) & i16x8.splat(255));
    halves.set4(2 * x + 4, i16x8.shr_u(row.get4(x), 8));
  }
}

/** The colours across the picture, as pixels and then split. `out` holds three times the width, rounded up to 4. */
export function spreadColors(_: Slice, out: Ints, width: i32, color: Color, accent: Color): void {
  const perPixel = splat(1 / <f32>width);
  for (let x = 0; x < width; x += 4) {
    out.set4(x, blend(splatInt(color), splatInt(accent), weights((ramp(x) + splat(0.5)) * perPixel)));
  }
  splitChannels(out.from((width + 3) & ~3), out, width);
}

function drawSlats(
  band: Band,
  onBlack: bool,
  vertical: bool,
  covers: Ints,
  lights: Ints,
  paint: Paint,
  colors: Ints,
): void {
  const width = band.width;
  // A paint with no stride is one colour, so there is no texture.
  const tinted = paint.stride === 0;
  // Upright slats with no texture are the same in every row, so they are lit once.
  const litOnce = vertical && tinted;
  const gradient = litOnce ? changetype<Ints>(band.scratch) : colors;
  for (let x = 0; litOnce && x < width; x += 4) {
    const lit = shade(colors.get4(x), lights.get4(x));
    gradient.set4(x, onBlack ? shade(lit, covers.get4(x)) : lit);
  }
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const ink = tinted ? gradient : paint.row(y);
    if (!vertical) {
      if (tinted && covers[y] === WHOLE) shadeSplit(out, colors.from((width + 3) & ~3), width, lights.splat(y));
      else paintHorizontal(out, onBlack, ink, width, covers[y], lights.splat(y));
      continue;
    }
    if (litOnce) {
      for (let x = 0; x < width; x += 4)
        out.set4(x, onBlack ? ink.get4(x) : blend(out.get4(x), ink.get4(x), covers.get4(x)));
      continue;
    }
    for (let x = 0; x < width; x += 4) {
      const lit = shade(ink.get4(x), lights.get4(x));
      out.set4(x, onBlack ? shade(lit, covers.get4(x)) : blend(out.get4(x), lit, covers.get4(x)));
    }
  }
}

export function slats(band: Band, vertical: bool, covers: Ints, lights: Ints, paint: Paint, colors: Ints): void {
  drawSlats(band, false, vertical, covers, lights, paint, colors);
}

export function slatsOnBlack(
  band: Cover,
  vertical: bool,
  covers: Ints,
  lights: Ints,
  paint: Paint,
  colors: Ints,
): void {
  drawSlats(band, true, vertical, covers, lights, paint, colors);
}
