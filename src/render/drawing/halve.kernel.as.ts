import { Cover, Texture } from "tapline/kernel";
import { quarter } from "./quarter.as";

export function halve(band: Cover, source: Texture): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const upper = source.row(2 * y);
    const lower = source.row(min(2 * y + 1, source.height - 1));
    for (let x = 0; x < width; x += 4) out.set4(x, quarter(upper, lower, 2 * x));
    const last = source.width - 1;
    if (last % 2 === 0) out[width - 1] = i32x4.extract_lane(i8x16.avgr_u(upper.splat(last), lower.splat(last)), 0);
  }
}
