import { min4, splat } from "tapline/kernel";

/** The largest block. */
export const TILE_WIDTH = 128;
export const TILE_HEIGHT = 64;
export const BLOCK_PIXELS = TILE_WIDTH * TILE_HEIGHT;
export const BLOCK_WORDS = 16;

/** Some rows of a run of pixels: where the first lies in a picture, and the steps to the next one across and down. */
@unmanaged
export class Block {
  /** Each holds u and v twice over. */
  first: v128;
  across: v128;
  down: v128;
  /** A multiple of 16. */
  count: i32;
  rows: i32;

  /** The least u and v of its pixels, and then the greatest, negated. */
  @inline get bounds(): v128 {
    const along = this.across * splat(<f32>(this.count - 1));
    const below = this.down * splat(<f32>(this.rows - 1));
    const sign = f32x4(1, 1, -1, -1);
    return this.first * sign + min4(along * sign, splat(0)) + min4(below * sign, splat(0));
  }

  /** Whether all of it lies in a rectangle: left, top, right and bottom. */
  @inline isWithin(rectangle: v128): bool {
    return i32x4.all_true(this.bounds >= rectangle * f32x4(1, 1, -1, -1));
  }

  @inline misses(rectangle: v128): bool {
    return v128.any_true(this.bounds > f32x4.shuffle(rectangle, rectangle, 2, 3, 0, 1) * f32x4(1, 1, -1, -1));
  }

  /** Becomes a part of another block. */
  @inline cutFrom(whole: Block, left: i32, top: i32, count: i32, rows: i32): void {
    this.first = whole.first + whole.across * splat(<f32>left) + whole.down * splat(<f32>top);
    this.across = whole.across;
    this.down = whole.down;
    this.count = min(count, whole.count - left);
    this.rows = min(rows, whole.rows - top);
  }
}

export function pairOf(u: f32, v: f32): v128 {
  return f32x4(u, v, u, v);
}

/** The u, for 0, or the v in every lane. */
export function lane(pairs: v128, index: i32): v128 {
  return index === 0 ? i32x4.shuffle(pairs, pairs, 0, 0, 0, 0) : i32x4.shuffle(pairs, pairs, 1, 1, 1, 1);
}
