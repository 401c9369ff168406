import { Band, blend, Rows, splatInt } from "tapline/kernel";

/** The luma of four pixels as `weights`. It is exact at black and white. */
function brightness(pixels: v128): v128 {
  const redAndBlue = i32x4.dot_i16x8_s(pixels & i16x8.splat(255), splatInt(6994 | (2375 << 16)));
  const green = i32x4.dot_i16x8_s(i16x8.shr_u(pixels, 8), splatInt(23528));
  const whole = i32x4.add(i32x4.add(redAndBlue, green), splatInt(1 << 14)) >>> 15;
  return whole | (whole << 16);
}

export function reveal(band: Band, shown: Rows, mask: Rows, invert: bool): void {
  const flip = splatInt(invert ? -1 : 0);
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const row = band.row(y);
    const over = shown.row(y);
    const light = mask.row(y);
    for (let x = 0; x < width; x += 4) row.set4(x, blend(row.get4(x), over.get4(x), brightness(light.get4(x) ^ flip)));
  }
}
