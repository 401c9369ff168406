import { abs4, Band, blend, Cover, Floats, Ints, Paint, round4, shade, splat, sqrt4, toInt } from "tapline/kernel";

// Each centre gives a square wave from −1 to 1 with edges one pixel wide. Their product is their XOR, anti-aliased.
// It is kept as 16-bit fractions, eight pixels to a vector.

/** Four pixels of a centre's wave, as 32-bit integers that are still to be clamped to 16. */
function wave(squaredX: v128, squaredY: v128, phase: v128, gain: v128): v128 {
  const turns = sqrt4(squaredX + squaredY) - phase;
  return toInt((abs4(turns - round4(turns)) - splat(0.25)) * gain);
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
  const phase = splat(ripple);
  const gain = splat(min<f32>(65536 / max<f32>(ringsPerUnit * band.pixel, 1e-6), 1.6e7));
  for (let centre = 0; centre < count; centre++) {
    for (let x = 0; x < width; x += 4) {
      const dx = (band.viewX(x) - points.splat(2 * centre)) * splat(ringsPerUnit);
      squares.set4(centre * width + x, dx * dx);
    }
  }
  for (let y = band.top; y < band.bottom; y++) {
    for (let centre = 0; centre < count; centre++) {
      const dy = splat((band.viewY(y) - points[2 * centre + 1]) * ringsPerUnit);
      const squaredY = dy * dy;
      const squaredX = squares.from(centre * width);
      for (let x = 0; x < width; x += 8) {
        const left = wave(squaredX.get4(x), squaredY, phase, gain);
        const eight = i16x8.narrow_i32x4_s(left, wave(squaredX.get4(x + 4), squaredY, phase, gain));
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
    const left = i16x8.shuffle(cover, cover, 0, 8, 1, 9, 2, 10, 3, 11);
    const right = i16x8.shuffle(cover, cover, 4, 12, 5, 13, 6, 14, 7, 15);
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
