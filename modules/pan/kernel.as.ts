import { blend, Cover, Ints, Texture } from "tapline/kernel";

/** Draws the source moved left and up by shares of its size, to a 256th of a pixel. */
export function scroll(band: Cover, source: Texture, across: f64, down: f64): void {
  const width = band.width;
  const height = band.height;
  const fixedX = <i32>(across * <f64>(width << 8) + 0.5);
  const fixedY = <i32>(down * <f64>(height << 8) + 0.5);
  const left = (fixedX >> 8) % width;
  const weightX = i16x8.splat(<i16>(fixedX & 255));
  const weightY = i16x8.splat(<i16>(fixedY & 255));
  const line = changetype<Ints>(band.scratch);
  for (let y = band.top; y < band.bottom; y++) {
    const upper = source.row((y + (fixedY >> 8)) % height);
    const lower = source.row((y + (fixedY >> 8) + 1) % height);
    for (let x = left; x < width; x += 4) line.set4(x - left, blend(upper.get4(x), lower.get4(x), weightY));
    for (let x = 0; x <= left; x += 4) line.set4(width - left + x, blend(upper.get4(x), lower.get4(x), weightY));
    const out = band.row(y);
    for (let x = 0; x < width; x += 4) out.set4(x, blend(line.get4(x), line.get4(x + 1), weightX));
  }
}

export function repeat(band: Cover, tile: Texture): void {
  for (let y = band.top; y < band.bottom; y++) {
    const line = changetype<usize>(tile.row(y % tile.height));
    for (let x = 0; x < band.width; x += tile.width) {
      memory.copy(changetype<usize>(band.row(y).from(x)), line, min(tile.width, band.width - x) << 2);
    }
  }
}
