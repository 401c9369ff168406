import { Band, BLACK, Bytes, Color, Cover, Rows, Slice, splatInt, Texture } from "tapline/kernel";

export { BAND_ROWS, MAXIMUM_SIDE, NEAREST_DEPTH, Rows, THREAD_BYTES } from "tapline/kernel";

export function fill(band: Cover, color: Color): void {
  const pixels = splatInt(color);
  const end = changetype<usize>(band.row(band.bottom));
  for (let at = changetype<usize>(band.row(band.top)); at < end; at += 64) {
    v128.store(at, pixels);
    v128.store(at, pixels, 16);
    v128.store(at, pixels, 32);
    v128.store(at, pixels, 48);
  }
}

export function copy(band: Cover, source: Rows): void {
  for (let y = band.top; y < band.bottom; y++) {
    memory.copy(changetype<usize>(band.row(y)), changetype<usize>(source.row(y)), band.width << 2);
  }
}

export function makeOpaque(band: Band): void {
  for (let y = band.top; y < band.bottom; y++) {
    const row = band.row(y);
    for (let x = 0; x < band.width; x += 4) row.set4(x, row.get4(x) | splatInt(BLACK));
  }
}

/** The band is the source here, and is only read. */
export function copyOut(band: Band, target: Texture, left: i32, top: i32): void {
  const from = max(-left, 0);
  const bytes = max(min(band.width, target.width - left) - from, 0) << 2;
  for (let y = max(band.top, -top); y < min(band.bottom, target.height - top); y++) {
    const out = target.row(y + top).from(left + from);
    memory.copy(changetype<usize>(out), changetype<usize>(band.row(y).from(from)), bytes);
  }
}

export function dropPadding(rows: Slice, source: Texture, out: Bytes): void {
  const bytes = source.width << 2;
  for (let y = rows.from; y < rows.to; y++) memory.copy(out + y * bytes, changetype<usize>(source.row(y)), bytes);
}
