import { Ints } from "./arrays.as";
import { splat, splatInt } from "./math.as";
import { packLevels } from "./pixels.as";
import { pairUp, Samples } from "./samples.as";

/** Adding it leaves a position in 16ths in a float's low bits, half a pixel back so that 0 is the tile's edge. */
const FIXED_ORIGIN: f32 = 786431.5;

/**
 * One level of a `Wallpaper`: a tile whose sides are powers of two, followed by a copy of its first column and row.
 */
@unmanaged
export class Tile {
  pixels: usize;
  /** Bytes from one row to the next: the same at every level. */
  stride: i32;
  width: i32;
  height: i32;
  floatWidth: f32;
  floatHeight: f32;
  /** Pairs of 16 bits, for x and y: what keeps 16ths of a pixel within the tile, and the bytes to the next pixel. */
  mask: i32;
  steps: i32;

  @inline row(y: i32): Ints {
    return changetype<Ints>(this.pixels + y * this.stride);
  }

  /** Aims four samples at positions in tiles. Any float is safe. */
  @inline aim(samples: Samples, index: i32, u: v128, v: v128): void {
    const at = changetype<usize>(this);
    const x = u * v128.load32_splat(at, offsetof<Tile>("floatWidth")) + splat(FIXED_ORIGIN);
    const y = v * v128.load32_splat(at, offsetof<Tile>("floatHeight")) + splat(FIXED_ORIGIN);
    const sixteenths = pairUp(x, y << 16) & v128.load32_splat(at, offsetof<Tile>("mask"));
    const offsets = i32x4.dot_i16x8_s(i16x8.shr_u(sixteenths, 4), v128.load32_splat(at, offsetof<Tile>("steps")));
    samples.aimAt(index, i32x4.add(offsets, v128.load32_splat(at)), sixteenths);
  }
}

/** A level of a wallpaper, from its `levels`; 0 is the sharpest. */
export function tileAt(levels: Ints, level: i32): Tile {
  return changetype<Tile>(levels.from(level * (offsetof<Tile>() / 4)));
}

/** Four pixels of a wallpaper's stencil: how much they have of its three colours and of white, each from 0 to 1. */
export function inks(first: v128, second: v128, third: v128, white: v128): v128 {
  const full = splat(255);
  const colours = packLevels(first * full, second * full, third * full) & splatInt(0xffffff);
  return colours | (packLevels(white * full, full, full) << 24);
}
