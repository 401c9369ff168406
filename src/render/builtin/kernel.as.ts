import { Band, BLACK, Bytes, Color, Cover, Ints, Rows, Slice, splatInt, Texture } from "tapline/kernel";
import { halveRows } from "../drawing/quarter.as";
import { cellShift, EVERY_CELL, markOf } from "./cells.as";

export { BAND_ROWS, MAXIMUM_SIDE, NEAREST_DEPTH, Rows, THREAD_BYTES } from "tapline/kernel";

function fillBytes(from: usize, to: usize, color: Color): void {
  const pixels = splatInt(color);
  for (let at = from; at < to; at += 64) {
    v128.store(at, pixels);
    v128.store(at, pixels, 16);
    v128.store(at, pixels, 32);
    v128.store(at, pixels, 48);
  }
}

export function fill(band: Cover, color: Color): void {
  fillBytes(changetype<usize>(band.row(band.top)), changetype<usize>(band.row(band.bottom)), color);
}

/** How a picture starts. It is apart from `fill` so that a draw list can tell it and put `clearMarked` in its place. */
export function clear(band: Cover): void {
  fill(band, BLACK);
}

/** Clears a band that is black outside its marked cells, and takes the marks away. */
export function clearMarked(band: Band, marks: Ints): void {
  const cellBytes = 4 << cellShift(band);
  let cells = load<i64>(markOf(marks, band));
  store<i64>(markOf(marks, band), 0);
  // One long run is quicker than many short ones that add up to most of it.
  if (popcnt(cells) > 40) cells = EVERY_CELL;
  while (cells !== 0) {
    // Adding the lowest bit carries it past the lowest run of bits.
    const carried = cells + (cells & -cells);
    const from = <i32>ctz(cells) * cellBytes;
    const to = min(<i32>ctz(carried) * cellBytes, band.stride);
    for (let y = band.top; y < band.bottom; y++) {
      fillBytes(changetype<usize>(band.row(y)) + from, changetype<usize>(band.row(y)) + to, BLACK);
    }
    cells &= carried;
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

/** As `copyOut`, at half the size. */
export function halveOut(band: Band, half: Texture): void {
  for (let y = band.top; y < band.bottom; y += 2) {
    halveRows(half.row(y >> 1), band.row(y), band.row(min(y + 1, band.bottom - 1)), band.width);
  }
}

export function unfold(band: Cover, half: Texture): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    if (y < half.height) {
      const same = half.row(y);
      for (let x = 0; x < width; x += 4) out.set4(x, same.get4(x));
      continue;
    }
    const source = half.row(band.height - 1 - y);
    let x = 0;
    for (; x + 4 <= width; x += 4) {
      const pixels = source.get4(width - 4 - x);
      out.set4(x, i32x4.shuffle(pixels, pixels, 3, 2, 1, 0));
    }
    for (; x < width; x++) out[x] = source[width - 1 - x];
  }
}

export function dropPadding(rows: Slice, source: Texture, out: Bytes): void {
  const bytes = source.width << 2;
  for (let y = rows.from; y < rows.to; y++) memory.copy(out + y * bytes, changetype<usize>(source.row(y)), bytes);
}
