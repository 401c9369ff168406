import { Band, clamp4, Ints, ramp, splat, splatInt, Texture, toInt } from "tapline/kernel";
import { Mapping } from "./mapping.as";
import { inPattern } from "./sampling.as";

const TEXELS_A_LINE: f32 = 16;
/** The processor follows a band by itself where that takes less than this share of a texel a pixel along one axis. */
const LEAST_SLANT: f32 = 0.08;
const MOST_READS = 16384;

/**
 * Reads a texel in each line of memory along a band's lower edge. A slanted band meets them in an order that the
 * processor cannot foresee, and so short a loop waits for dozens at once. `addresses` is scratch.
 */
export function readAhead(band: Band, level: Texture, map: Mapping, addresses: Ints): void {
  const acrossU = map.acrossU * map.fineU;
  const acrossV = map.acrossV * map.fineV;
  if (!(min(abs(acrossU), abs(acrossV)) > LEAST_SLANT)) return;
  const linesAPixel = min<f32>(max(abs(acrossV), abs(acrossU) / TEXELS_A_LINE), 2);
  const count = min(<i32>(<f32>band.width * linesAPixel) + 4, MOST_READS) & ~3;
  const firstU = splat((map.firstU + map.downU * <f32>(band.bottom + 1)) * map.fineU);
  const firstV = splat((map.firstV + map.downV * <f32>(band.bottom + 1)) * map.fineV);
  const edges = <i32>map.edges;
  const width = <f32>level.width;
  const height = <f32>level.height;
  for (let index = 0; index < count; index += 4) {
    const us = inPattern(firstU + ramp(index) * splat(acrossU / linesAPixel), width, edges);
    const vs = inPattern(firstV + ramp(index) * splat(acrossV / linesAPixel), height, edges);
    const columns = toInt(clamp4(us, splat(0), splat(width - 1)));
    const rows = toInt(clamp4(vs, splat(0), splat(height - 1)));
    addresses.set4(index, i32x4.add(i32x4.mul(rows, splatInt(level.stride)), columns << 2));
  }
  const pixels = level.pixels;
  let bits = 0;
  for (let index = 0; index < count; index += 2) {
    bits |= load<i32>(pixels + addresses[index]) | load<i32>(pixels + addresses[index + 1]);
  }
  // Otherwise the compiler would drop the reads.
  addresses[0] = bits;
}
