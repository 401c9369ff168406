import { gather32, Ints, pairsAt } from "./arrays.as";
import { clamp4, floor4, splat, splatInt, toInt } from "./math.as";
import { allowWrites } from "./writes.as";

/**
 * A picture of any size, read anywhere: the kernel waits until all of it is drawn.
 * Its fields are the first of those of `Rows`. Positions are in its pixels, with whole numbers at pixel centres. Any float is a safe position.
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

  /** Called by the generated entry point of a checked kernel, which may fill a bitmap. */
  @inline allowWrites(): void {
    allowWrites(this.pixels, this.stride * this.height);
  }

  /** Four bilinear samples; the edge pixels continue outwards. */
  @inline sample(x: v128, y: v128): v128 {
    // On the last row and column the neighbour's weight is zero, so what lies beyond does not matter.
    const insideX = clamp4(x, splat(0), splat(<f32>(this.width - 1)));
    const insideY = clamp4(y, splat(0), splat(<f32>(this.height - 1)));
    return sampleFixed(this.pixels, this.stride, toFixed(insideX), toFixed(insideY));
  }

  /** The four nearest pixels; the edge pixels continue outwards. */
  @inline nearest(x: v128, y: v128): v128 {
    // A hair over a half, so that positions between two pixels all go the same way.
    const half = splat(0.502);
    const column = toInt(clamp4(floor4(x + half), splat(0), splat(<f32>(this.width - 1))));
    const line = toInt(clamp4(floor4(y + half), splat(0), splat(<f32>(this.height - 1))));
    return gather32(this.pixels, i32x4.add(i32x4.mul(line, splatInt(this.stride)), column << 2));
  }

  /** Four bilinear samples of the picture repeated in both directions. */
  @inline sampleTiled(x: v128, y: v128): v128 {
    const fixedX = wrap(x, <f32>this.width);
    const fixedY = wrap(y, <f32>this.height);
    const lastColumn = i32x4.eq(fixedX >>> 8, splatInt(this.width - 1));
    const lastRow = i32x4.eq(fixedY >>> 8, splatInt(this.height - 1));
    const pixels = this.pixels;
    if (!v128.any_true(lastColumn | lastRow)) return sampleFixed(pixels, this.stride, fixedX, fixedY);
    const stride = splatInt(this.stride);
    const left = (fixedX >>> 8) << 2;
    const top = i32x4.mul(fixedY >>> 8, stride);
    const right = v128.andnot(i32x4.add(left, splatInt(4)), lastColumn);
    const bottom = v128.andnot(i32x4.add(top, stride), lastRow);
    return bilinear(
      gather32(pixels, i32x4.add(top, left)),
      gather32(pixels, i32x4.add(top, right)),
      gather32(pixels, i32x4.add(bottom, left)),
      gather32(pixels, i32x4.add(bottom, right)),
      fractionOf(fixedX),
      fractionOf(fixedY),
    );
  }
}

/** Positions from 0 up to 32768 as whole 256ths. Floats near 32768 are a 256th apart, so the sum does the rounding. */
export function toFixed(position: v128): v128 {
  return (position + splat(32768)) ^ splat(32768);
}

/**
 * Four bilinear samples at positions in 256ths of a pixel. Nothing is checked: it reads the pixel at each position
 * and those to its right and below.
 */
export function sampleFixed(pixels: usize, stride: i32, x: v128, y: v128): v128 {
  const offsets = i32x4.add(i32x4.mul(y >>> 8, splatInt(stride)), (x >>> 8) << 2);
  const a = pixels + i32x4.extract_lane(offsets, 0);
  const b = pixels + i32x4.extract_lane(offsets, 1);
  const c = pixels + i32x4.extract_lane(offsets, 2);
  const d = pixels + i32x4.extract_lane(offsets, 3);
  // Each load fetches a pixel and its right-hand neighbour.
  const upperAB = pairsAt(a, b);
  const upperCD = pairsAt(c, d);
  const lowerAB = pairsAt(a + stride, b + stride);
  const lowerCD = pairsAt(c + stride, d + stride);
  return bilinear(
    i32x4.shuffle(upperAB, upperCD, 0, 2, 4, 6),
    i32x4.shuffle(upperAB, upperCD, 1, 3, 5, 7),
    i32x4.shuffle(lowerAB, lowerCD, 0, 2, 4, 6),
    i32x4.shuffle(lowerAB, lowerCD, 1, 3, 5, 7),
    fractionOf(x),
    fractionOf(y),
  );
}

/** Mixes four corners by `weights` across and down; exact where the corners are equal or the weights are zero. */
export function bilinear(
  topLeft: v128,
  topRight: v128,
  bottomLeft: v128,
  bottomRight: v128,
  across: v128,
  down: v128,
): v128 {
  const low = i16x8.splat(255);
  const topEven = i16x8.shr_u(between(topLeft & low, topRight & low, across), 8);
  const topOdd = i16x8.shr_u(between(i16x8.shr_u(topLeft, 8), i16x8.shr_u(topRight, 8), across), 8);
  const bottomEven = i16x8.shr_u(between(bottomLeft & low, bottomRight & low, across), 8);
  const bottomOdd = i16x8.shr_u(between(i16x8.shr_u(bottomLeft, 8), i16x8.shr_u(bottomRight, 8), across), 8);
  // Both steps round down, which adding 255 before the second makes up for.
  const even = i16x8.add(between(topEven, bottomEven, down), low);
  return i16x8.shr_u(even, 8) | v128.andnot(i16x8.add(between(topOdd, bottomOdd, down), low), low);
}

/** 256 times the mix of two 16-bit levels. */
function between(a: v128, b: v128, weight: v128): v128 {
  return i16x8.add(i16x8.shl(a, 8), i16x8.mul(i16x8.sub(b, a), weight));
}

function fractionOf(fixed: v128): v128 {
  const last = fixed << 24;
  return (last >>> 8) | (last >>> 24);
}

/** A position modulo a size, in 256ths. */
function wrap(position: v128, size: f32): v128 {
  // The margin keeps rounding from landing a multiple of the size on the wrong side.
  const laps = floor4((position + splat(1 / <f32>512)) * splat(1 / size));
  return toFixed(clamp4(position - laps * splat(size), splat(0), splat(size - 1 / <f32>256)));
}
