// Bilinear samples along a straight line. Four pixels in a row, a quad, have the same weights and the same steps between
// their texels wherever the first lies at the same place between texels. So only every fourth pixel is aimed, and a
// table gives the rest.
import { Ints, pairUp, ramp, rampInt, splat, splatInt, toInt } from "tapline/kernel";
import { BLOCK_PIXELS, Block, lane } from "./block.as";
import { PATCH_STEPS, PATCH_STRIDE } from "./patch.as";

/** The places between texels along each axis. */
const PLACES = 16;
/** An entry holds the quad's four offsets, then the weights of its top left, top right, bottom left and bottom right texels. */
const ENTRY_BYTES = 80;
const HEADER_BYTES = 64;
const TABLE_BYTES = PLACES * PLACES * ENTRY_BYTES;
/** Each quad of a block has an address and an entry. */
const AIM_BYTES = 2 * BLOCK_PIXELS;
export const QUADS_BYTES = HEADER_BYTES + TABLE_BYTES + AIM_BYTES;
/** Positions are counted in 2²⁰ths of a texel, so that their upper halves count 16ths. */
const ONE: f32 = 1048576;

/** The start of `QUADS_BYTES` of scratch memory. */
@unmanaged
export class Quads {
  /** The step from pixel to pixel that the table was filled for. */
  across: v128;

  @inline forget(): void {
    this.across = splat(NaN);
  }

  @inline get table(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }

  @inline get aims(): usize {
    return this.table + TABLE_BYTES;
  }
}

/** The last byte of each lane, in both of its halves. */
function fractionsOf(fixed: v128): v128 {
  return i8x16.swizzle(fixed, i8x16(0, -1, 0, -1, 4, -1, 4, -1, 8, -1, 8, -1, 12, -1, 12, -1));
}

function fillTable(quads: Quads, across: v128): void {
  const nextPlace = splatInt(256 / PLACES);
  const firstXs = toInt(ramp(0) * lane(across, 0) * splat(256));
  let ys = toInt(ramp(0) * lane(across, 1) * splat(256));
  let entry = quads.table;
  for (let row = 0; row < PLACES; row++) {
    const lower = fractionsOf(ys);
    const upper = i16x8.sub(i16x8.splat(256), lower);
    const lines = i32x4.mul(ys >> 8, splatInt(PATCH_STRIDE));
    let xs = firstXs;
    for (const end = entry + PLACES * ENTRY_BYTES; entry < end; entry += ENTRY_BYTES) {
      const right = fractionsOf(xs);
      const lowerRight = i16x8.shr_u(i16x8.add(i16x8.mul(right, lower), i16x8.splat(128)), 8);
      const upperRight = i16x8.sub(right, lowerRight);
      v128.store(entry, i32x4.add(lines, (xs >> 8) << 2));
      v128.store(entry, i16x8.sub(upper, upperRight), 16);
      v128.store(entry, upperRight, 32);
      v128.store(entry, i16x8.sub(lower, lowerRight), 48);
      v128.store(entry, lowerRight, 64);
      xs = i32x4.add(xs, nextPlace);
    }
    ys = i32x4.add(ys, nextPlace);
  }
  quads.across = across;
}

/** Notes, for every four quads, the addresses of their first texels and then those of their entries. */
function aim(quads: Quads, patch: Ints, block: Block): void {
  const origin = splatInt(changetype<i32>(patch));
  const steps = splatInt(PATCH_STEPS);
  const table = splatInt(<i32>quads.table);
  const across = i32x4.trunc_sat_f32x4_s(block.across * splat(4 * ONE));
  const down = i32x4.trunc_sat_f32x4_s(block.down * splat(ONE));
  // Positions are rounded down to 16ths, so a 32nd is added.
  const start = i32x4.trunc_sat_f32x4_s((block.first - splat(0.5 - 0.03125)) * splat(ONE));
  let firstXs = i32x4.add(lane(start, 0), i32x4.mul(rampInt(0), lane(across, 0)));
  let firstYs = i32x4.add(lane(start, 1), i32x4.mul(rampInt(0), lane(across, 1)));
  let at = quads.aims;
  for (let row = 0; row < block.rows; row++) {
    let xs = firstXs;
    let ys = firstYs;
    for (const end = at + 2 * block.count; at < end; at += 32) {
      const place = pairUp(xs >>> 16, ys);
      const entries = i32x4.dot_i16x8_s(
        place & i16x8.splat(15),
        splatInt(ENTRY_BYTES | ((PLACES * ENTRY_BYTES) << 16)),
      );
      v128.store(at, i32x4.add(i32x4.dot_i16x8_s(i16x8.shr_s(place, 4), steps), origin));
      v128.store(at, i32x4.add(entries, table), 16);
      xs = i32x4.add(xs, lane(across, 0) << 2);
      ys = i32x4.add(ys, lane(across, 1) << 2);
    }
    firstXs = i32x4.add(firstXs, lane(down, 0));
    firstYs = i32x4.add(firstYs, lane(down, 1));
  }
}

function fetch(a: usize, entry: usize): v128 {
  const b = a + load<i32>(entry, 4);
  const c = a + load<i32>(entry, 8);
  const d = a + load<i32>(entry, 12);
  const upperAB = v128.load64_lane(b, v128.load64_zero(a), 1);
  const upperCD = v128.load64_lane(d, v128.load64_zero(c), 1);
  const lowerAB = v128.load64_lane(b, v128.load64_zero(a, PATCH_STRIDE), 1, PATCH_STRIDE);
  const lowerCD = v128.load64_lane(d, v128.load64_zero(c, PATCH_STRIDE), 1, PATCH_STRIDE);
  let texels = i32x4.shuffle(upperAB, upperCD, 0, 2, 4, 6);
  let weight = v128.load(entry, 16);
  let both = i16x8.mul(texels, weight);
  let odd = i16x8.mul(i16x8.shr_u(texels, 8), weight);
  texels = i32x4.shuffle(upperAB, upperCD, 1, 3, 5, 7);
  weight = v128.load(entry, 32);
  both = i16x8.add(both, i16x8.mul(texels, weight));
  odd = i16x8.add(odd, i16x8.mul(i16x8.shr_u(texels, 8), weight));
  texels = i32x4.shuffle(lowerAB, lowerCD, 0, 2, 4, 6);
  weight = v128.load(entry, 48);
  both = i16x8.add(both, i16x8.mul(texels, weight));
  odd = i16x8.add(odd, i16x8.mul(i16x8.shr_u(texels, 8), weight));
  texels = i32x4.shuffle(lowerAB, lowerCD, 1, 3, 5, 7);
  weight = v128.load(entry, 64);
  both = i16x8.add(both, i16x8.mul(texels, weight));
  odd = i16x8.add(odd, i16x8.mul(i16x8.shr_u(texels, 8), weight));
  // The high byte of `both` is the even channel plus the low byte of `odd`. Taking that out is cheaper than masking each
  // texel, and as ~(odd - sum - 1) it leaves the odd channel in its place.
  const sum = i16x8.shr_u(i16x8.add(both, i16x8.splat(256)), 8);
  return i8x16.sub(odd, sum) ^ i16x8.splat(255);
}

/** Samples a block of a patch. */
export function sampleQuads(out: Ints, pitch: i32, quads: Quads, patch: Ints, block: Block): void {
  if (v128.any_true(f32x4.ne(quads.across, block.across))) fillTable(quads, block.across);
  aim(quads, patch, block);
  let at = quads.aims;
  for (let row = 0; row < block.rows; row++) {
    let line = changetype<usize>(out.from(row * pitch));
    for (const end = at + 2 * block.count; at < end; at += 32) {
      v128.store(line, fetch(load<usize>(at), load<usize>(at, 16)));
      v128.store(line, fetch(load<usize>(at, 4), load<usize>(at, 20)), 16);
      v128.store(line, fetch(load<usize>(at, 8), load<usize>(at, 24)), 32);
      v128.store(line, fetch(load<usize>(at, 12), load<usize>(at, 28)), 48);
      line += 64;
    }
  }
}
