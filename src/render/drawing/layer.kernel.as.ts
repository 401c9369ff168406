import { BAND_SHIFT, BLACK, Cover, Ints, Rows, splatInt } from "tapline/kernel";

/** The level of the second picture that a layer is drawn on. White would hide the light that the layer adds. */
export const GREY = 128;

/**
 * How much of each channel of a picture below would show through a layer, from what the layer made of black and of grey.
 * `extents` gets two numbers for each band: the columns from and up to which the layer has anything.
 */
export function through(band: Cover, onBlack: Rows, onGrey: Rows, extents: Ints): void {
  const width = band.width;
  const full = splatInt(-1);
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
      // Only added light can take grey to white while it leaves black well short of it, and that hides nothing.
      const added = i8x16.eq(light, full) & i8x16.gt_u(gain, i8x16.splat(5));
      const shown = i8x16.add_sat_u(gain, gain) | added | splatInt(BLACK);
      out.set4(x, shown);
      if (!v128.any_true(~shown | (dark ^ splatInt(BLACK)))) continue;
      from = min(from, x);
      to = max(to, x + 4);
    }
  }
  extents[2 * (band.top >> BAND_SHIFT)] = from;
  extents[2 * (band.top >> BAND_SHIFT) + 1] = to;
}
