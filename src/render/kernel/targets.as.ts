import { Floats, Ints } from "./arrays.as";
import { ramp, splat } from "./math.as";
import { allowWrites, forbidWrites } from "./writes.as";

/** The longest side of any picture. */
export const MAXIMUM_SIDE = 8192;
/** `y >> BAND_SHIFT` is the number of the band that holds a row. */
export const BAND_SHIFT = 3;
export const BAND_ROWS = 1 << BAND_SHIFT;

// Each thread has memory of its own: its Band or Slice, the kernel's scratch, and the list of the writes that are allowed.
const HEADER_BYTES = 64;
const SCRATCH_BYTES = 1 << 20;
const ALLOWED_WRITES = HEADER_BYTES + SCRATCH_BYTES + 64;
export const THREAD_BYTES = ALLOWED_WRITES + 1024;

// The number of the thread. Each thread has its own instance of a kernel, and so its own copy of this variable.
let thread: usize = 0;

/** Another picture of the band's size, read only at the band's own rows, so it needs no barrier. */
@unmanaged
export class Rows {
  pixels: usize;
  /** Bytes from one row to the next. */
  stride: i32;
  width: i32;
  height: i32;
  /** A picture that lives within one phase has memory for one band on each thread, and these find a row in it. */
  rowMask: i32;
  threadBytes: usize;

  @inline row(y: i32): Ints {
    return changetype<Ints>(this.pixels + thread * this.threadBytes + (y & this.rowMask) * this.stride);
  }
}

/** What an overlay draws with: rows of the texture where `compose` supplies one, else of the module's colour. */
export type Paint = Rows;

/**
 * The rows from `top` up to `bottom` of the picture being drawn, holding what was drawn below.
 * Rows are padded: a kernel may run past `width` to the next multiple of 16 pixels.
 */
@unmanaged
export class Band {
  origin: usize;
  stride: i32;
  width: i32;
  height: i32;
  top: i32;
  bottom: i32;
  /** The side of a pixel in view units, in which y runs from −1 (top) to 1 and x from −aspect to aspect. */
  pixel: f32;
  /** The view position of the first pixel's centre. */
  firstX: f32;
  firstY: f32;

  @inline row(y: i32): Ints {
    return changetype<Ints>(this.origin + y * this.stride);
  }
  /** The view x of the four pixels from column x. */
  @inline viewX(x: i32): v128 {
    return splat(this.firstX) + ramp(x) * splat(this.pixel);
  }
  @inline viewY(y: i32): f32 {
    return this.firstY + <f32>y * this.pixel;
  }
  /** 1 MiB that is this thread's own until the kernel returns. It starts with garbage. */
  @inline get scratch(): Floats {
    return changetype<Floats>(changetype<usize>(this) + HEADER_BYTES);
  }
}

/** A Band that starts with garbage: the kernel promises to write every pixel, which spares a clear or a copy. */
export type Cover = Band;

/**
 * The items from `from` up to `to` of a computation. The split depends on the count alone, never on the threads:
 * at most 32 slices, which start at multiples of 4 when there are more than 32 items.
 */
@unmanaged
export class Slice {
  from: i32;
  to: i32;
  index: i32;

  /** 1 MiB that is this thread's own until the kernel returns. It starts with garbage. */
  @inline get scratch(): Floats {
    return changetype<Floats>(changetype<usize>(this) + HEADER_BYTES);
  }
}

function allowScratch(scratch: usize): void {
  forbidWrites(scratch + ALLOWED_WRITES);
  allowWrites(scratch + HEADER_BYTES, SCRATCH_BYTES);
}

/** Called by the generated entry point of a drawing kernel. */
export function enterBand(target: Rows, job: i32, threadIndex: usize, scratch: usize): Band {
  thread = threadIndex;
  const band = changetype<Band>(scratch);
  band.top = job * BAND_ROWS;
  band.bottom = min(band.top + BAND_ROWS, target.height);
  band.stride = target.stride;
  band.origin = changetype<usize>(target.row(band.top)) - band.top * target.stride;
  band.width = target.width;
  band.height = target.height;
  band.pixel = 2 / <f32>target.height;
  band.firstX = (1 - <f32>target.width) / <f32>target.height;
  band.firstY = 1 / <f32>target.height - 1;
  if (isDefined(CHECK_WRITES)) {
    allowScratch(scratch);
    allowWrites(changetype<usize>(band.row(band.top)), (band.bottom - band.top) * band.stride);
  }
  return band;
}

/** Called by the generated entry point of a computing kernel. */
export function enterSlice(count: i32, size: i32, job: i32, scratch: usize): Slice {
  const slice = changetype<Slice>(scratch);
  slice.from = job * size;
  slice.to = min(slice.from + size, count);
  slice.index = job;
  if (isDefined(CHECK_WRITES)) allowScratch(scratch);
  return slice;
}
