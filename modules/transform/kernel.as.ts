import { BAND_ROWS, Band, Cover, Floats, Ints, rampInt, Slice, splatInt, Texture } from "tapline/kernel";
import { TILE_WIDTH } from "./block.as";
import { Mapping } from "./mapping.as";
import { Mover, moverIn, seeThrough } from "./mover.as";
import { drawStrip } from "./tiles.as";

export { CLEAR, Mapping, MIRROR, REPEAT } from "./mapping.as";
export { STRIPS } from "./tiles.as";

function moverOn(band: Band, isOnBlack: bool, mapping: Floats, fine: Texture, coarse: Texture): Mover {
  // A band begins with the fields of a texture.
  return moverIn(band.scratch, changetype<Texture>(band), isOnBlack, changetype<Mapping>(mapping), fine, coarse);
}

/** Works in narrow blocks, whose texels stay in cache from one row to the next. */
function drawBand(band: Band, mover: Mover): void {
  for (let left = 0; left < band.width; left += TILE_WIDTH) mover.draw(left, band.top, TILE_WIDTH, BAND_ROWS);
}

export function opaqueOnBlack(band: Cover, mapping: Floats, fine: Texture, coarse: Texture): void {
  drawBand(band, moverOn(band, true, mapping, fine, coarse));
}

export function opaque(band: Band, mapping: Floats, fine: Texture, coarse: Texture): void {
  drawBand(band, moverOn(band, false, mapping, fine, coarse));
}

export function opaqueInTiles(
  strip: Slice,
  target: Texture,
  isOnBlack: bool,
  mapping: Floats,
  fine: Texture,
  coarse: Texture,
): void {
  drawStrip(strip, moverIn(strip.scratch, target, isOnBlack, changetype<Mapping>(mapping), fine, coarse));
}

export function transparent(
  band: Band,
  mapping: Floats,
  fine: Texture,
  coarse: Texture,
  fineThrough: Texture,
  coarseThrough: Texture,
  extents: Ints,
  bands: i32,
): void {
  const mover = moverOn(band, false, mapping, fine, coarse);
  seeThrough(mover, fineThrough, coarseThrough, extents, bands);
  drawBand(band, mover);
}

export function halveWidth(band: Cover, source: Texture): void {
  const last = splatInt(source.width - 1);
  for (let y = band.top; y < band.bottom; y++) {
    const line = source.row(y);
    for (let x = 0; x < band.width; x += 4) {
      const even = i32x4.min_s(rampInt(x) << 1, last);
      const odd = i32x4.min_s(i32x4.add(even, splatInt(1)), last);
      band.row(y).set4(x, i8x16.avgr_u(line.gather(even), line.gather(odd)));
    }
  }
}

export function halveHeight(band: Cover, source: Texture): void {
  for (let y = band.top; y < band.bottom; y++) {
    const upper = source.row(2 * y);
    const lower = source.row(min(2 * y + 1, source.height - 1));
    for (let x = 0; x < band.width; x += 4) band.row(y).set4(x, i8x16.avgr_u(upper.get4(x), lower.get4(x)));
  }
}
