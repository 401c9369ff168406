import { gather32, Ints } from "./arrays.as";
import { clamp4, floor4, min4, splat, splatInt, toInt } from "./math.as";
import { blend, weights } from "./pixels.as";

/**
 * A picture of any size, read anywhere: the kernel waits until all of it is drawn.
 * Positions are in its pixels, with whole numbers at pixel centres. Any float is a safe position.
 */
@unmanaged
export class Texture {
  pixels: usize;
  /** Bytes from one row to the next. */
  stride: i32;
  width: i32;
  height: i32;

  @inline row(y: i32): Ints {
    return changetype<Ints>(this.pixels + y * this.stride);
  }

  /** Four bilinear samples; the edge pixels continue outwards. */
  @inline sample(x: v128, y: v128): v128 {
    const zero = splat(0);
    const insideX = clamp4(x, zero, splat(<f32>(this.width - 1)));
    const insideY = clamp4(y, zero, splat(<f32>(this.height - 1)));
    const left = floor4(insideX);
    const top = floor4(insideY);
    // On the last row and column the neighbour's weight is zero, so what lies beyond does not matter.
    const offsets = i32x4.add(i32x4.mul(toInt(top), splatInt(this.stride)), toInt(left) << 2);
    const across = weights(insideX - left);
    const upper = blendPairs(this.pixels, offsets, across);
    return blend(upper, blendPairs(this.pixels + this.stride, offsets, across), weights(insideY - top));
  }

  /** Four bilinear samples of the picture repeated in both directions. */
  @inline sampleTiled(x: v128, y: v128): v128 {
    const left = floor4(x);
    const top = floor4(y);
    const stride = splatInt(this.stride);
    const column = toInt(wrap(left, <f32>this.width)) << 2;
    const line = i32x4.mul(toInt(wrap(top, <f32>this.height)), stride);
    const nextColumn = next(column, splatInt(4), splatInt(this.width << 2));
    const nextLine = next(line, stride, splatInt(this.height * this.stride));
    const across = weights(x - left);
    const pixels = this.pixels;
    const upper = blend(texels(pixels, line, column), texels(pixels, line, nextColumn), across);
    const lower = blend(texels(pixels, nextLine, column), texels(pixels, nextLine, nextColumn), across);
    return blend(upper, lower, weights(y - top));
  }
}

/** Blends each pixel with its right-hand neighbour, fetching the two in one load. */
function blendPairs(pixels: usize, offsets: v128, weight: v128): v128 {
  let ab = v128.load64_zero(pixels + i32x4.extract_lane(offsets, 0));
  ab = v128.load64_lane(pixels + i32x4.extract_lane(offsets, 1), ab, 1);
  let cd = v128.load64_zero(pixels + i32x4.extract_lane(offsets, 2));
  cd = v128.load64_lane(pixels + i32x4.extract_lane(offsets, 3), cd, 1);
  return blend(i32x4.shuffle(ab, cd, 0, 2, 4, 6), i32x4.shuffle(ab, cd, 1, 3, 5, 7), weight);
}

function texels(pixels: usize, lines: v128, columns: v128): v128 {
  return gather32(pixels, i32x4.add(lines, columns));
}

/** Whole numbers modulo a size. The half keeps rounding from landing a multiple on the wrong side. */
function wrap(whole: v128, size: f32): v128 {
  const laps = floor4((whole + splat(0.5)) * splat(1 / size));
  return f32x4.pmax(splat(0), min4(whole - laps * splat(size), splat(size - 1)));
}

function next(offsets: v128, step: v128, end: v128): v128 {
  const stepped = i32x4.add(offsets, step);
  return stepped & i32x4.ne(stepped, end);
}
