import { Band, BLACK, dither, Floats, gradingBetween, mix, splat, splatInt, toInt } from "tapline/kernel";
import { darkenCorners, ROW_FLOATS } from "./grade.as";

// A vignette or a fade alone only darkens, and every channel alike. That fits in 16 bits, at half the cost of a grade.

/** Gains are counted in 256ths, with this many more bits until they have been dithered. */
const FRACTION_BITS = 7;

function inBothHalves(values: v128): v128 {
  return toInt(values) | (toInt(values) << 16);
}

/** Gives each pixel of a row its gain. */
function fillGains(gains: Floats, band: Band, y: i32, gain: f32, vignette: f32): void {
  const cells = (band.width + 3) >> 2;
  const shades = band.scratch;
  const scale = splat(gain * <f32>(256 << FRACTION_BITS));
  darkenCorners(band, vignette, y, cells + 1, shades);
  for (let cell = 0; cell < cells; cell++) {
    gains.set4(
      cell << 2,
      inBothHalves(mix(shades.splat(cell), shades.splat(cell + 1), f32x4(0, 0.25, 0.5, 0.75)) * scale),
    );
  }
}

function dimRow(band: Band, top: i32, quarters: i32, above: Floats, below: Floats): void {
  if (top + quarters >= band.bottom) return;
  const row = band.row(top + quarters);
  const levelNoise = inBothHalves((dither(quarters) + splat(0.5)) * splat(256));
  // Where one rounds up the other rounds down, so their errors do not add up.
  const gainNoise = inBothHalves((splat(0.5) - dither(quarters)) * splat(<f32>(1 << FRACTION_BITS)));
  const low = i16x8.splat(255);
  const width = band.width;
  for (let x = 0; x < width; x += 4) {
    const gain = i16x8.shr_u(i16x8.add(gradingBetween(above, below, quarters, x), gainNoise), FRACTION_BITS);
    const pixels = row.get4(x);
    const even = i16x8.add(i16x8.mul(pixels & low, gain), levelNoise);
    const odd = i16x8.add(i16x8.mul(i16x8.shr_u(pixels, 8), gain), levelNoise);
    row.set4(x, i16x8.shr_u(even, 8) | v128.andnot(odd, low) | splatInt(BLACK));
  }
}

/** `gain` is from 0 to 1. */
export function dimBand(band: Band, gain: f32, vignette: f32): void {
  let above = band.scratch.from(ROW_FLOATS);
  let below = above.from(ROW_FLOATS);
  fillGains(below, band, band.top, gain, vignette);
  for (let y = band.top; y < band.bottom; y += 4) {
    const spare = above;
    above = below;
    below = spare;
    fillGains(below, band, y + 4, gain, vignette);
    dimRow(band, y, 0, above, below);
    dimRow(band, y, 1, above, below);
    dimRow(band, y, 2, above, below);
    dimRow(band, y, 3, above, below);
  }
}
