import { Floats, Ints } from "./arrays.as";
import { splat, splatInt } from "./math.as";

/** The most samples in a batch: few enough that the batch and its texels stay in the nearest cache. */
export const BATCH = 256;
/** Four weights for each of 16 by 16 places between pixels, each repeated for the four channels. */
const TABLE_BYTES = 8192;

/**
 * A batch of bilinear samples, placed to a 16th of a pixel. Aim them all, then fetch them all: two short loops run
 * about twice as fast as one that calls `Texture.sample`.
 */
@unmanaged
export class Samples {
  /** The scratch memory that the batch leaves free. */
  @inline get rest(): Floats {
    return changetype<Floats>(changetype<usize>(this) + TABLE_BYTES + 8 * BATCH);
  }

  /** Aims four samples at positions that must lie between a picture's first and last pixels. */
  @inline aim(index: i32, pixels: usize, stride: i32, x: v128, y: v128): void {
    const origin = splat(524288);
    const column = (x + origin) ^ origin;
    const line = (y + origin) ^ origin;
    const whole = (column >>> 4) | ((line >>> 4) << 16);
    const offsets = i32x4.dot_i16x8_s(whole, splatInt(1 | (stride << 14))) << 2;
    this.aimAt(index, i32x4.add(offsets, splatInt(<i32>pixels)), pairUp(column, line << 16));
  }

  /** Aims four samples at the addresses of their top left pixels. Each lane of `sixteenths` holds an x, then a y. */
  @inline aimAt(index: i32, addresses: v128, sixteenths: v128): void {
    const at = changetype<usize>(this) + (index << 3);
    v128.store(at, addresses, TABLE_BYTES);
    const place = i32x4.dot_i16x8_s(sixteenths & i16x8.splat(15), splatInt(32 | (512 << 16)));
    v128.store(at, i32x4.add(place, splatInt(changetype<i32>(this))), TABLE_BYTES + 16);
  }

  /** Writes the first samples, four at a time. `stride` is that of the picture that they were aimed at. */
  @inline fetch(count: i32, stride: i32, out: Ints): void {
    for (let index = 0; index < count; index += 4) {
      const at = changetype<usize>(this) + (index << 3);
      out.set4(index, i8x16.narrow_i16x8_u(fetchPair(at, stride), fetchPair(at + 8, stride)));
    }
  }
}

/** Starts a batch at the beginning of some scratch memory. */
export function samplesIn(scratch: Floats): Samples {
  const allLeft = i16x8(16, 16, 16, 16, 0, 0, 0, 0);
  const step = i16x8(-1, -1, -1, -1, 1, 1, 1, 1);
  for (let down = 0; down < 16; down++) {
    const lower = i16x8.splat(<i16>down);
    const upper = i16x8.sub(i16x8.splat(16), lower);
    let across = allLeft;
    for (let at = down << 7; at < (down + 1) << 7; at += 8) {
      scratch.set4(at, i16x8.mul(across, upper));
      scratch.set4(at + 4, i16x8.mul(across, lower));
      across = i16x8.add(across, step);
    }
  }
  return changetype<Samples>(scratch);
}

/** The low half of each lane of one vector, with the high half of each lane of another. */
export function pairUp(low: v128, high: v128): v128 {
  return i16x8.shuffle(low, high, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** The weighted channels of a sample's left pixels, then of its right ones. */
function fetchColumns(at: usize, stride: i32): v128 {
  const pixel = load<usize>(at, TABLE_BYTES);
  const place = load<usize>(at, TABLE_BYTES + 16);
  const upper = i16x8.mul(v128.load8x8_u(pixel), v128.load(place));
  return i16x8.add(upper, i16x8.mul(v128.load8x8_u(pixel + stride), v128.load(place, 16)));
}

function fetchPair(at: usize, stride: i32): v128 {
  const a = fetchColumns(at, stride);
  const b = fetchColumns(at + 4, stride);
  return i16x8.shr_u(i16x8.add(i64x2.shuffle(a, b, 0, 2), i64x2.shuffle(a, b, 1, 3)), 8);
}
