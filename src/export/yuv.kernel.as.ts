import { Bytes, Ints, Slice, splatInt } from "tapline/kernel";

// BT.709 in limited range, in 16-bit fixed point. Each chroma row sums to 0, so that greys have no tint.
const Y_RED = 11966;
const Y_GREEN = 40254;
const Y_BLUE = 4064;
const U_RED = -6596;
const U_GREEN = -22188;
const U_BLUE = 28784;
const V_RED = 28784;
const V_GREEN = -26145;
const V_BLUE = -2639;

function redAndBlueOf(pixels: v128): v128 {
  return v128.and(pixels, splatInt(0xff00ff));
}

function greenOf(pixels: v128): v128 {
  return v128.and(i32x4.shr_u(pixels, 8), splatInt(0xff));
}

/** Each lane's low half times one weight, plus its high half times the other. */
function weigh(halves: v128, low: i32, high: i32): v128 {
  return i32x4.dot_i16x8_s(halves, splatInt((high << 16) | (low & 0xffff)));
}

function lumaOf(pixels: v128): v128 {
  // Green's weight does not fit a signed half, so it is applied as twice its half.
  const green = weigh(i32x4.shl(greenOf(pixels), 1), Y_GREEN / 2, 0);
  const sum = i32x4.add(weigh(redAndBlueOf(pixels), Y_RED, Y_BLUE), green);
  return i32x4.shr_s(i32x4.add(sum, splatInt((16 << 16) + (1 << 15))), 16);
}

/** From the sums of four pixels. */
function chromaOf(redAndBlue: v128, green: v128, ofRed: i32, ofGreen: i32, ofBlue: i32): v128 {
  const sum = i32x4.add(weigh(redAndBlue, ofRed, ofBlue), weigh(green, ofGreen, 0));
  return i32x4.shr_s(i32x4.add(sum, splatInt((128 << 18) + (1 << 17))), 18);
}

/** The four sums of neighbours among eight lanes. */
function addPairs(left: v128, right: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(left, right, 0, 2, 4, 6), v128.shuffle<i32>(left, right, 1, 3, 5, 7));
}

function narrow(left: v128, right: v128): v128 {
  const halves = i16x8.narrow_i32x4_s(left, right);
  return i8x16.narrow_i16x8_u(halves, halves);
}

/** Converts two rows of pixels, eight columns at a time, to two rows of luma and one each of U and V. */
export function convert(
  columns: Slice,
  top: Ints,
  bottom: Ints,
  topY: Bytes,
  bottomY: Bytes,
  u: Bytes,
  v: Bytes,
): void {
  const end = columns.to;
  for (let x = columns.from; x < end; x += 8) {
    const a = top.get4(x);
    const b = top.get4(x + 4);
    const c = bottom.get4(x);
    const d = bottom.get4(x + 4);
    v128.store64_lane(topY + x, narrow(lumaOf(a), lumaOf(b)), 0);
    v128.store64_lane(bottomY + x, narrow(lumaOf(c), lumaOf(d)), 0);
    const redAndBlue = addPairs(
      i32x4.add(redAndBlueOf(a), redAndBlueOf(c)),
      i32x4.add(redAndBlueOf(b), redAndBlueOf(d)),
    );
    const green = addPairs(i32x4.add(greenOf(a), greenOf(c)), i32x4.add(greenOf(b), greenOf(d)));
    const chroma = narrow(
      chromaOf(redAndBlue, green, U_RED, U_GREEN, U_BLUE),
      chromaOf(redAndBlue, green, V_RED, V_GREEN, V_BLUE),
    );
    v128.store32_lane(u + (x >> 1), chroma, 0);
    v128.store32_lane(v + (x >> 1), chroma, 1);
  }
}
