// Each centre gives a square wave from −1 to 1 with edges one pixel wide. Their product is their XOR, anti-aliased.
// Most blocks of 8 × 8 pixels hold no edge of a given centre, and take only its sign.
import {
  abs4,
  BAND_ROWS,
  Band,
  BLACK,
  blend,
  Cover,
  Floats,
  Ints,
  length2,
  Paint,
  ramp,
  round4,
  shade,
  splat,
  splatInt,
  sqrt4,
  toInt,
} from "tapline/kernel";

const BLOCK = BAND_ROWS;
/** An edge that is more pixels than this from a block's middle changes none of the block's pixels. */
const BLOCK_REACH: f32 = 5.5;

/** A triangle wave from −0.25 to 0.25, which is zero at the edges of the rings. */
function triangle(turns: v128): v128 {
  return abs4(turns - round4(turns)) - splat(0.25);
}

/** For each block: a bit for each centre with an edge in it, and in the top bit the sign that the others give. */
function survey(flags: Ints, band: Band, points: Floats, count: i32, ringsPerUnit: f32, ripple: f32): void {
  const blocks = (band.width + BLOCK - 1) / BLOCK;
  const toMiddle = <f32>(BLOCK - 1) * 0.5 * band.pixel;
  const spacing = splat(<f32>BLOCK * band.pixel);
  const reach = splat(BLOCK_REACH * band.pixel * ringsPerUnit);
  for (let block = 0; block < blocks; block += 4) flags.set4(block, splatInt(0));
  for (let centre = 0; centre < count; centre++) {
    const firstX = splat(band.firstX + toMiddle - points[2 * centre]);
    const dy = splat(band.viewY(band.top) + toMiddle - points[2 * centre + 1]);
    for (let block = 0; block < blocks; block += 4) {
      const level = triangle(length2(firstX + ramp(block) * spacing, dy) * splat(ringsPerUnit) - splat(ripple));
      const flag = v128.bitselect(splatInt(1 << centre), level & splatInt(1 << 31), abs4(level) <= reach);
      flags.set4(block, flags.get4(block) ^ flag);
    }
  }
}

/** Multiplies a block's rows, each of eight 16-bit fractions, by the wave of the centre at `point`. */
function multiply(product: Ints, band: Band, x: i32, point: Floats, ringsPerUnit: f32, ripple: f32, gain: v128): void {
  const step = band.pixel * ringsPerUnit;
  const left = (band.viewX(x) - point.splat(0)) * splat(ringsPerUnit);
  const right = left + splat(4 * step);
  let dy = splat((band.viewY(band.top) - point[1]) * ringsPerUnit);
  for (let row = 0; row < BLOCK; row++) {
    const first = toInt(triangle(sqrt4(left * left + dy * dy) - splat(ripple)) * gain);
    const second = toInt(triangle(sqrt4(right * right + dy * dy) - splat(ripple)) * gain);
    product.set4(4 * row, i16x8.q15mulr_sat_s(i16x8.narrow_i32x4_s(first, second), product.get4(4 * row)));
    dy = dy + splat(step);
  }
}

function paintEight(out: Ints, onBlack: bool, ink: Ints, product: v128): void {
  // −1..1 becomes 0..256.
  const cover = i16x8.avgr_u(i16x8.shr_u(product ^ i16x8.splat(-32768), 7), i16x8.splat(0));
  const left = i16x8.shuffle(cover, cover, 0, 8, 1, 9, 2, 10, 3, 11);
  const right = i16x8.shuffle(cover, cover, 4, 12, 5, 13, 6, 14, 7, 15);
  out.set4(0, onBlack ? shade(ink.get4(0), left) : blend(out.get4(0), ink.get4(0), left));
  out.set4(4, onBlack ? shade(ink.get4(4), right) : blend(out.get4(4), ink.get4(4), right));
}

/** Paints a row as if no block held an edge: ink, or what is below where a block's sign is negative. */
function paintSolid(out: Ints, onBlack: bool, ink: Ints, flags: Ints, width: i32): void {
  for (let x = 0; x < width; x += BLOCK) {
    const inked = i32x4.eq(flags.splat(x >> 3), splatInt(0));
    const from = ink.from(x);
    const to = out.from(x);
    to.set4(0, onBlack ? (from.get4(0) & inked) | splatInt(BLACK) : v128.bitselect(from.get4(0), to.get4(0), inked));
    to.set4(4, onBlack ? (from.get4(4) & inked) | splatInt(BLACK) : v128.bitselect(from.get4(4), to.get4(4), inked));
  }
}

function drawRings(
  band: Band,
  onBlack: bool,
  points: Floats,
  count: i32,
  ringsPerUnit: f32,
  ripple: f32,
  paint: Paint,
): void {
  const width = band.width;
  const product = changetype<Ints>(band.scratch);
  const flags = product.from(4 * BLOCK);
  survey(flags, band, points, count, ringsPerUnit, ripple);
  for (let y = band.top; y < band.bottom; y++) paintSolid(band.row(y), onBlack, paint.row(y), flags, width);
  const gain = splat(min<f32>(65536 / max<f32>(ringsPerUnit * band.pixel, 1e-6), 1.6e7));
  const rows = band.bottom - band.top;
  const firstOut = band.row(band.top);
  const firstInk = paint.row(band.top);
  const outStride = band.stride >> 2;
  const inkStride = paint.stride >> 2;
  for (let x = 0; x < width; x += BLOCK) {
    const flag = flags[x >> 3];
    if (flag << 1 === 0) continue;
    const sign = i16x8.splat(flag < 0 ? -32767 : 32767);
    for (let row = 0; row < BLOCK; row++) product.set4(4 * row, sign);
    for (let edged = flag & 0xffff; edged !== 0; edged &= edged - 1) {
      multiply(product, band, x, points.from(2 * ctz(edged)), ringsPerUnit, ripple, gain);
    }
    for (let row = 0; row < rows; row++) {
      paintEight(
        firstOut.from(x + row * outStride),
        onBlack,
        firstInk.from(x + row * inkStride),
        product.get4(4 * row),
      );
    }
  }
}

export function rings(band: Band, points: Floats, count: i32, ringsPerUnit: f32, ripple: f32, paint: Paint): void {
  drawRings(band, false, points, count, ringsPerUnit, ripple, paint);
}

export function ringsOnBlack(
  band: Cover,
  points: Floats,
  count: i32,
  ringsPerUnit: f32,
  ripple: f32,
  paint: Paint,
): void {
  drawRings(band, true, points, count, ringsPerUnit, ripple, paint);
}
