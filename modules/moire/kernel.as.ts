import { Band, blend, Cover, Floats, Ints, Paint, shade, splat, splatInt, sqrt4 } from "tapline/kernel";

// Each centre gives a square wave from −1 to 1 with edges one pixel wide. Their product is their XOR, anti-aliased.
// It is kept as 16-bit fractions, eight pixels to a vector: four in the lanes' low halves, the next four in their high.

/** Adding this leaves a float's whole part in its low bits. */
const WHOLE: f32 = 12582912;

/** The distances of eight pixels from a centre, modulo 2¹⁶. */
function distances(squaredX: Floats, squaredY: v128, offset: v128): v128 {
  const left = sqrt4(squaredX.get4(0) + squaredY) + offset;
  const right = sqrt4(squaredX.get4(4) + squaredY) + offset;
  return (left & splatInt(0xffff)) | (right << 16);
}

/** A square wave of phases that wrap at 2¹⁶. It rises at `gain` within `edge` of each crossing. */
function wave(phases: v128, edge: v128, gain: v128): v128 {
  const triangle = i16x8.sub(i16x8.abs(phases), i16x8.splat(16384));
  const half = i16x8.mul(i16x8.max_s(i16x8.min_s(triangle, edge), i16x8.neg(edge)), gain);
  return i16x8.add_sat_s(half, half);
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
  const width = (band.width + 7) & ~7;
  const product = changetype<Ints>(band.scratch);
  const squares = band.scratch.from(width);
  // A ring is 2¹⁶ units, or as many as keep the farthest pixel's distance below 2²².
  let farthest: f32 = 0;
  for (let index = 0; index < 2 * count; index++) farthest = max(farthest, abs(points[index]));
  const spareBits = min(32 - clz(<i32>(((1.5 * farthest + 1 - band.firstX) * ringsPerUnit + 1) / 64)), 16);
  const ring = <f32>(65536 >> spareBits);
  const offset = splat(WHOLE - ripple * ring);
  const steepness = <i32>min<f32>(0.5 / (ringsPerUnit * band.pixel) + 0.5, 8192);
  const gain = i16x8.splat(<i16>steepness);
  const edge = i16x8.splat(<i16>(16383 / max(steepness, 1) + 1));
  const units = ringsPerUnit * ring;
  for (let centre = 0; centre < count; centre++) {
    for (let x = 0; x < width; x += 4) {
      const dx = (band.viewX(x) - points.splat(2 * centre)) * splat(units);
      squares.set4(centre * width + x, dx * dx);
    }
  }
  for (let y = band.top; y < band.bottom; y++) {
    for (let centre = 0; centre < count; centre++) {
      const dy = splat((band.viewY(y) - points[2 * centre + 1]) * units);
      const squaredY = dy * dy;
      const squaredX = squares.from(centre * width);
      for (let x = 0; x < width; x += 8) {
        const eight = wave(i16x8.shl(distances(squaredX.from(x), squaredY, offset), spareBits), edge, gain);
        product.set4(x >> 1, centre === 0 ? eight : i16x8.q15mulr_sat_s(eight, product.get4(x >> 1)));
      }
    }
    paintRow(band.row(y), onBlack, paint.row(y), product, width);
  }
}

function paintRow(out: Ints, onBlack: bool, ink: Ints, product: Ints, width: i32): void {
  for (let x = 0; x < width; x += 8) {
    // −1..1 becomes 0..256.
    const cover = i16x8.avgr_u(i16x8.shr_u(product.get4(x >> 1) ^ i16x8.splat(-32768), 7), i16x8.splat(0));
    const left = i8x16.swizzle(cover, i8x16(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13));
    const right = i8x16.swizzle(cover, i8x16(2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
    out.set4(x, onBlack ? shade(ink.get4(x), left) : blend(out.get4(x), ink.get4(x), left));
    out.set4(x + 4, onBlack ? shade(ink.get4(x + 4), right) : blend(out.get4(x + 4), ink.get4(x + 4), right));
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
