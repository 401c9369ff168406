import { Bytes, Cover, Floats, Ints } from "tapline/kernel";
import { CELL_BYTES, FULL, HEIGHT, inkRow, ROW_BYTES, towards, WIDTH } from "./ink.as";

/** For every two pixels: the offsets of their left cells, two spare words, and the fraction for each of their inks. */
const PAIR_WORDS = 8;

/** Where a pixel's centre lies among the cells' centres, short of the last. */
function placeOf(pixel: i32, pixels: i32, cells: i32): f32 {
  return min(((<f32>pixel + 0.5) * <f32>cells) / <f32>pixels - 0.5, <f32>cells - 1.001);
}

function fractionOf(place: f32): i32 {
  return <i32>((place - floor(place)) * FULL) * 0x10001;
}

function planColumns(plan: Ints, width: i32, padded: i32): void {
  for (let x = 0; x < padded; x++) {
    const place = placeOf(x, width, WIDTH);
    const pair = plan.from(PAIR_WORDS * (x >> 1));
    pair[x & 1] = <i32>place * CELL_BYTES;
    pair[4 + 2 * (x & 1)] = pair[5 + 2 * (x & 1)] = fractionOf(place);
  }
}

/**
 * Samples the ink bilinearly at the pixels of a band, and of the rows on either side, so that a small picture is lit only
 * where it has pixels. Gives an address that `inkRow` takes for those rows.
 */
export function shrink(band: Cover, ink: Bytes, scratch: Floats): Bytes {
  const padded = (band.width + 3) & ~3;
  const plan = changetype<Ints>(scratch);
  const shrunk = changetype<usize>(scratch.from((PAIR_WORDS * WIDTH) / 2)) - band.top * ROW_BYTES;
  planColumns(plan, band.width, padded);
  for (let y = max(band.top - 1, 0); y <= min(band.bottom, band.height - 1); y++) {
    const place = placeOf(y, band.height, HEIGHT);
    const down = i32x4.splat(fractionOf(place));
    const upper = inkRow(ink, <i32>place);
    const out = inkRow(shrunk, y);
    for (let x = 0; x < padded; x += 2) {
      const pair = plan.from((PAIR_WORDS * x) >> 1);
      const one = towards(v128.load(upper + pair[0]), v128.load(upper + pair[0], ROW_BYTES), down);
      const other = towards(v128.load(upper + pair[1]), v128.load(upper + pair[1], ROW_BYTES), down);
      const cells = towards(i64x2.shuffle(one, other, 0, 2), i64x2.shuffle(one, other, 1, 3), pair.get4(4));
      v128.store(out + x * CELL_BYTES, cells);
    }
  }
  return shrunk;
}
