import { Ints } from "./arrays.as";
import { splat, splatInt } from "./math.as";
import { packLevels } from "./pixels.as";
import { sampleFixed } from "./texture.as";

/** Adding it leaves a position in 256ths in a float's low bits, half a pixel back so that 0 is the tile's edge. */
const FIXED_ORIGIN: f32 = 49151.5;

/**
 * One level of a `Wallpaper`: a tile whose sides are powers of two, followed by a copy of its first column and row.
 * Its layout is written by drawing/wallpaper.ts.
 */
@unmanaged
export class Tile {
  pixels: usize;
  /** Bytes from one row to the next. */
  stride: i32;
  width: i32;
  height: i32;

  @inline row(y: i32): Ints {
    return changetype<Ints>(this.pixels + y * this.stride);
  }

  /** Four bilinear samples, at positions in tiles. Any float is safe; those within 16384 pixels of 0 are exact. */
  @inline sample(u: v128, v: v128): v128 {
    const at = changetype<usize>(this);
    const x = (u * v128.load32_splat(at, 16) + splat(FIXED_ORIGIN)) & v128.load32_splat(at, 24);
    const y = (v * v128.load32_splat(at, 20) + splat(FIXED_ORIGIN)) & v128.load32_splat(at, 28);
    return sampleFixed(this.pixels, this.stride, x, y);
  }
}

/** A level of a wallpaper, from its `levels`; 0 is the sharpest. */
export function tileAt(levels: Ints, level: i32): Tile {
  return changetype<Tile>(levels.from(level << 3));
}

/** Four pixels of a wallpaper's stencil: how much they have of its three colours and of white, each from 0 to 1. */
export function inks(first: v128, second: v128, third: v128, white: v128): v128 {
  const full = splat(255);
  const colours = packLevels(first * full, second * full, third * full) & splatInt(0xffffff);
  return colours | (packLevels(white * full, full, full) << 24);
}
