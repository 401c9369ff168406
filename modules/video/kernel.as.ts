import { Bytes, Cover, choose, Floats, Ints, Slice, splatInt, Texture } from "tapline/kernel";

/** How Y, U and V become colours, as multiples of their distances from black and from grey. */
@unmanaged
export class Matrix {
  black: f32;
  brightness: f32;
  redOfV: f32;
  greenOfU: f32;
  greenOfV: f32;
  blueOfU: f32;
}

/** Sixteen samples of a colour difference, for a row of pixels that lies between two of their rows. */
function samplesAt(near: usize, far: usize): v128 {
  const upper = v128.load(near);
  return i8x16.avgr_u(upper, i8x16.avgr_u(upper, v128.load(far)));
}

/** The colour differences of 16 pixels. A sample lies on an even column, and `left` of them remain in the row. */
function colorsAt(near: usize, far: usize, left: i32, middle: v128): v128 {
  const own = samplesAt(near, far);
  let next = samplesAt(near + 1, far + 1);
  if (left <= 8) {
    const lanes = i8x16(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
    next = choose(i8x16.lt_s(lanes, i8x16.splat(<i8>left)), next, own);
  }
  return mixLow(own, i8x16.avgr_u(own, next)) ^ middle;
}

function factor(value: f32, one: f32): v128 {
  return i16x8.splat(<i16>nearest(value * one));
}

/** Sixteen levels from brightness and a colour's share, both in 64ths of a level. */
function levels(lightLow: v128, lightHigh: v128, low: v128, high: v128): v128 {
  const first = i16x8.shr_s(i16x8.add_sat_s(lightLow, low), 6);
  return i8x16.narrow_i16x8_u(first, i16x8.shr_s(i16x8.add_sat_s(lightHigh, high), 6));
}

function mixLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function mixHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function convertRow(out: Ints, planes: Bytes, width: i32, height: i32, y: i32, matrix: Matrix, hasAlpha: bool): void {
  const halfWidth = (width + 1) >> 1;
  const halfHeight = (height + 1) >> 1;
  const halfPlane = halfWidth * halfHeight;
  const luma = planes + y * width;
  const near = planes + width * height + (y >> 1) * halfWidth;
  const far = planes + width * height + min(max((y >> 1) + 2 * (y & 1) - 1, 0), halfHeight - 1) * halfWidth;
  const alpha = luma + width * height + 2 * halfPlane;
  // The fixed-point products below all come out in 64ths of a level.
  const brightness = factor(matrix.brightness, 16384);
  const redOfV = factor(matrix.redOfV, 8192);
  const greenOfU = factor(matrix.greenOfU, 8192);
  const greenOfV = factor(matrix.greenOfV, 8192);
  const blueOfU = factor(matrix.blueOfU, 8192);
  const lift = factor(0.5 - matrix.black * matrix.brightness, 64);
  const zero = splatInt(0);
  const middle = i8x16.splat(-128);
  for (let x = 0; x < width; x += 16) {
    const column = x >> 1;
    const u = colorsAt(near + column, far + column, halfWidth - column, middle);
    const v = colorsAt(near + halfPlane + column, far + halfPlane + column, halfWidth - column, middle);
    const uLow = mixLow(zero, u);
    const uHigh = mixHigh(zero, u);
    const vLow = mixLow(zero, v);
    const vHigh = mixHigh(zero, v);
    const lumas = v128.load(luma + x);
    const low = i16x8.add(times(i16x8.shl(mixLow(lumas, zero), 7), brightness), lift);
    const high = i16x8.add(times(i16x8.shl(mixHigh(lumas, zero), 7), brightness), lift);
    const greenLow = i16x8.add(times(uLow, greenOfU), times(vLow, greenOfV));
    const greenHigh = i16x8.add(times(uHigh, greenOfU), times(vHigh, greenOfV));
    const r = levels(low, high, times(vLow, redOfV), times(vHigh, redOfV));
    const g = levels(low, high, greenLow, greenHigh);
    const b = levels(low, high, times(uLow, blueOfU), times(uHigh, blueOfU));
    const a = hasAlpha ? v128.load(alpha + x) : splatInt(-1);
    // Mixing red with blue and green with alpha, and then those two, puts the bytes in order.
    out.set4(x, mixLow(mixLow(r, b), mixLow(g, a)));
    out.set4(x + 4, mixHigh(mixLow(r, b), mixLow(g, a)));
    out.set4(x + 8, mixLow(mixHigh(r, b), mixHigh(g, a)));
    out.set4(x + 12, mixHigh(mixHigh(r, b), mixHigh(g, a)));
  }
}

function times(values: v128, by: v128): v128 {
  return i16x8.q15mulr_sat_s(values, by);
}

/** Fills a bitmap from a frame's planes. */
export function convert(rows: Slice, planes: Bytes, matrix: Floats, hasAlpha: bool, bitmap: Texture): void {
  for (let y = rows.from; y < rows.to; y++) {
    convertRow(bitmap.row(y), planes, bitmap.width, bitmap.height, y, changetype<Matrix>(matrix), hasAlpha);
  }
}

/** Draws an opaque frame of the picture's own size straight from its planes. */
export function show(band: Cover, planes: Bytes, matrix: Floats): void {
  for (let y = band.top; y < band.bottom; y++) {
    convertRow(band.row(y), planes, band.width, band.height, y, changetype<Matrix>(matrix), false);
  }
}
