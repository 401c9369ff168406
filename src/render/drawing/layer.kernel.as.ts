import { BAND_SHIFT, BLACK, Cover, choose, Ints, Rows, splatInt } from "tapline/kernel";

/** The level of the second picture that a layer is drawn on. White would hide the light that the layer adds. */
export const GREY = 128;

/**
 * How much of each channel of a picture below would show through a layer, from what the layer made of black and of grey.
 * `extents` gets two numbers for each band: the columns from and up to which the layer has anything.
 */
export function through(band: Cover, onBlack: Rows, onGrey: Rows, extents: Ints): void {
  const width = band.width;
  const full = splatInt(-1);
  const next = i8x16(1, 2, 0, 3, 5, 6, 4, 7, 9, 10, 8, 11, 13, 14, 12, 15);
  const previous = i8x16(2, 0, 1, 3, 6, 4, 5, 7, 10, 8, 9, 11, 14, 12, 13, 15);
  let from = width;
  let to = 0;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const blackRow = onBlack.row(y);
    const greyRow = onGrey.row(y);
    for (let x = 0; x < width; x += 4) {
      const dark = blackRow.get4(x);
      const light = greyRow.get4(x);
      const gain = i8x16.sub_sat_u(light, dark);
      const least = i8x16.add_sat_u(gain, gain);
      // A channel that added light has taken to white may let more through than it tells. The others know better.
      const most = i8x16.max_u(least, i8x16.max_u(i8x16.swizzle(least, next), i8x16.swizzle(least, previous)));
      const shown = choose(i8x16.eq(light, full), most, least) | splatInt(BLACK);
      out.set4(x, shown);
      if (!v128.any_true(~shown | (dark ^ splatInt(BLACK)))) continue;
      from = min(from, x);
      to = max(to, x + 4);
    }
  }
  extents[2 * (band.top >> BAND_SHIFT)] = from;
  extents[2 * (band.top >> BAND_SHIFT) + 1] = to;
}
