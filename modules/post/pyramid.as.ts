import { Band, Floats, Ints, splat, toFloat } from "tapline/kernel";

/** A grid of light, with red, green, blue and one unused float to a cell. */
@unmanaged
export class Level {
  cells: usize;
  width: i32;
  height: i32;

  /** The rows beyond the edges are the edge rows. */
  @inline row(y: i32): Floats {
    return changetype<Floats>(this.cells + ((max(0, min(y, this.height - 1)) * this.width) << 4));
  }
}

export function levelAt(levels: Ints, index: i32): Level {
  return changetype<Level>(changetype<usize>(levels) + index * offsetof<Level>());
}

/** Room for a row of cells and three more on either side. */
export function paddedRow(scratch: Floats): Floats {
  return scratch.from(12);
}

/** Continues a padded row's edge cells outwards. */
export function extendEdges(row: Floats, width: i32): void {
  for (let step = 1; step <= 3; step++) {
    row.set4(-4 * step, row.get4(0));
    row.set4(4 * (width - 1 + step), row.get4(4 * (width - 1)));
  }
}

/** The sums of four pixels' squared levels above a threshold: squares are close to the light that a screen gives. */
function lightOf(pixels: v128, threshold: v128): v128 {
  const above = i8x16.sub_sat_u(pixels, threshold);
  const planes = i8x16.swizzle(above, i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
  const even = planes & i16x8.splat(255);
  const odd = i16x8.shr_u(planes, 8);
  return i32x4.add(i32x4.dot_i16x8_s(even, even), i32x4.dot_i16x8_s(odd, odd));
}

/** Fills the band's cells of the finest level, from 0 for black to 1 for white. */
export function collect(band: Band, level: Level, threshold: i32): void {
  const width = band.width;
  const last = band.bottom - 1;
  const cut = i8x16.splat(<i8>threshold);
  const scale = splat(1 / <f32>((threshold - 255) * (threshold - 255) * 16));
  for (let y = band.top; y <= last; y++) {
    for (let x = width; x % 4 !== 0; x++) band.row(y)[x] = band.row(y)[width - 1];
  }
  for (let y = band.top; y <= last; y += 4) {
    const out = level.row(y >> 2);
    const a = band.row(y);
    const b = band.row(min(y + 1, last));
    const c = band.row(min(y + 2, last));
    const d = band.row(min(y + 3, last));
    for (let x = 0; x < width; x += 4) {
      const upper = i32x4.add(lightOf(a.get4(x), cut), lightOf(b.get4(x), cut));
      const lower = i32x4.add(lightOf(c.get4(x), cut), lightOf(d.get4(x), cut));
      out.set4(x, toFloat(i32x4.add(upper, lower)) * scale);
    }
  }
}

/** 32 times the binomial mean of six values. Fewer would let a moving spark's glow wobble with the grid. */
function binomial(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const middle = c + d;
  return a + f + (b + e + middle + middle) * splat(5);
}

/** Fills rows of a level from the one that is twice as fine. */
export function spread(fine: Level, coarse: Level, from: i32, to: i32, scratch: Floats): void {
  const line = paddedRow(scratch);
  const fineEnd = 4 * fine.width;
  const coarseEnd = 4 * coarse.width;
  for (let y = from; y < to; y++) {
    const a = fine.row(2 * y - 2);
    const b = fine.row(2 * y - 1);
    const c = fine.row(2 * y);
    const d = fine.row(2 * y + 1);
    const e = fine.row(2 * y + 2);
    const f = fine.row(2 * y + 3);
    for (let at = 0; at < fineEnd; at += 4) {
      line.set4(at, binomial(a.get4(at), b.get4(at), c.get4(at), d.get4(at), e.get4(at), f.get4(at)));
    }
    extendEdges(line, fine.width);
    const out = coarse.row(y);
    for (let at = 0; at < coarseEnd; at += 4) {
      const six = line.from(2 * at - 8);
      const sum = binomial(six.get4(0), six.get4(4), six.get4(8), six.get4(12), six.get4(16), six.get4(20));
      out.set4(at, sum * splat(1 / <f32>1024));
    }
  }
}

/** Scales rows of a level by its share, and adds the coarser level to them. */
export function merge(fine: Level, coarse: Level, share: f32, from: i32, to: i32, scratch: Floats): void {
  const line = paddedRow(scratch);
  const fineEnd = 4 * fine.width;
  const coarseEnd = 4 * coarse.width;
  const kept = splat(share);
  for (let y = from; y < to; y++) {
    const near = coarse.row(y >> 1);
    const far = coarse.row((y >> 1) + (y & 1 ? 1 : -1));
    for (let at = 0; at < coarseEnd; at += 4) {
      line.set4(at, near.get4(at) * splat(0.1875) + far.get4(at) * splat(0.0625));
    }
    extendEdges(line, coarse.width);
    const out = fine.row(y);
    for (let at = 0; at < fineEnd; at += 8) {
      const three = line.from((at >> 1) - 4);
      const middle = three.get4(4) * splat(3);
      out.set4(at, out.get4(at) * kept + (middle + three.get4(0)));
      if (at + 4 < fineEnd) out.set4(at + 4, out.get4(at + 4) * kept + (middle + three.get4(8)));
    }
  }
}
