import { blend, first, Ints, rampInt, splat, splatInt, weights } from "tapline/kernel";
import { Block, lane } from "./block.as";

/** Whether a block's rows lie along those of its picture, and are not shrunk. */
export function isAlongRows(block: Block): bool {
  const step = first(block.across);
  return first(lane(block.across, 1)) === 0 && first(block.down) === 0 && step > 0 && step <= 1;
}

/** Samples such a block, which stays between the centres of the outer texels. `spare` is scratch for a row. */
export function sampleRows(out: Ints, pitch: i32, spare: Ints, pixels: Ints, stride: i32, block: Block): void {
  const x = first(block.first) - 0.5;
  const column = <i32>x;
  for (let row = 0; row < block.rows; row++) {
    const y = max<f32>(first(lane(block.first + block.down * splat(<f32>row), 1)) - 0.5, 0);
    const upper = pixels.from(<i32>y * (stride >> 2) + column);
    const down = weights(splat(y - floor(y)));
    sampleRow(out.from(row * pitch), spare, upper, stride, block.count, x - <f32>column, down, first(block.across));
  }
}

/** Two rows are blended first, and then any four pixels come from five neighbouring texels, which needs no gather. */
function sampleRow(out: Ints, spare: Ints, upper: Ints, stride: i32, count: i32, x: f32, down: v128, dx: f32): void {
  const lower = upper.from(stride >> 2);
  const step = splatInt(<i32>(dx * 65536));
  let places = i32x4.add(splatInt(<i32>(x * 65536) + 128), i32x4.mul(rampInt(0), step));
  const length = <i32>(dx * <f32>count) + 3;
  for (let at = 0; at < length; at += 4) spare.set4(at, blend(upper.get4(at), lower.get4(at), down));
  const fractions = i8x16(1, -1, 1, -1, 5, -1, 5, -1, 9, -1, 9, -1, 13, -1, 13, -1);
  if (dx === 1) {
    const across = i8x16.swizzle(places, fractions);
    const from = spare.from(i32x4.extract_lane(places, 0) >> 16);
    for (let at = 0; at < count; at += 4) out.set4(at, blend(from.get4(at), from.get4(at + 1), across));
    return;
  }
  const next = step << 2;
  for (let at = 0; at < count; at += 4) {
    const from = spare.from(i16x8.extract_lane_u(places, 1));
    const columns = i8x16.swizzle(places << 2, i8x16(2, 2, 2, 2, 6, 6, 6, 6, 10, 10, 10, 10, 14, 14, 14, 14));
    const whole = columns & i8x16.splat(-4);
    const channels = i8x16(0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3);
    const bytes = i8x16.sub(whole, i32x4.shuffle(whole, whole, 0, 0, 0, 0)) | channels;
    out.set4(
      at,
      blend(i8x16.swizzle(from.get4(0), bytes), i8x16.swizzle(from.get4(1), bytes), i8x16.swizzle(places, fractions)),
    );
    places = i32x4.add(places, next);
  }
}
