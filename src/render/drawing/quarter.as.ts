import { Ints } from "tapline/kernel";

/** The means of eight pixels and the eight below, in twos. One step rounds up and one down, so nothing drifts. */
export function quarter(upper: Ints, lower: Ints, x: i32): v128 {
  const left = i8x16.avgr_u(upper.get4(x), lower.get4(x));
  const right = i8x16.avgr_u(upper.get4(x + 4), lower.get4(x + 4));
  return ~i8x16.avgr_u(~i32x4.shuffle(left, right, 0, 2, 4, 6), ~i32x4.shuffle(left, right, 1, 3, 5, 7));
}

/** Makes a row of half the width, rounded up, from two. */
export function halveRows(out: Ints, upper: Ints, lower: Ints, width: i32): void {
  for (let x = 0; 2 * x < width; x += 4) out.set4(x, quarter(upper, lower, 2 * x));
  const last = width - 1;
  if (last % 2 === 0) out[last >> 1] = i32x4.extract_lane(i8x16.avgr_u(upper.splat(last), lower.splat(last)), 0);
}
