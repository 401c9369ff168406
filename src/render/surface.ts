import { BAND_ROWS, Rows } from "./builtin/kernel.gen.ts";
import { type Heap, roundUp } from "./heap.ts";
import type { Size } from "./picture.ts";

export { BAND_ROWS };
export const SURFACE_HEADER_BYTES = Rows.BYTES;

/** Pixels from one row to the next: kernels may run past the width to a multiple of 16. */
export function strideOf(width: number): number {
  return roundUp(width, 16);
}

/** The memory that a surface needs. It has one spare row, which bilinear sampling reads at a weight of zero. */
export function surfaceBytes({ width, height }: Size): number {
  return strideOf(width) * 4 * (height + 1);
}

/** A picture that kernels can read, as `Rows` or as a `Texture`. */
export interface Surface extends Size {
  /** @internal The address at which kernels find its layout. */
  readonly header: number;
}

/** A surface that a module fills itself. A pixel is 0xAABBGGRR, at `y * stride + x`. */
export interface Bitmap extends Size {
  readonly pixels: Uint32Array;
  readonly stride: number;
}

/** A surface that lasts one frame. It gets its memory after recording, when its uses are known. */
export class FrameSurface implements Surface {
  width = 0;
  height = 0;
  header = 0;
  address = 0;
  firstOperation = 0;
  lastOperation = 0;
  firstPhase = 0;
  lastPhase = 0;
  writtenInPhase = 0;
  usedInPhase = 0;
  /** Whether something other than a band's own operations reads it. */
  needsAllRows = false;
  /** Whether a kernel takes it as a `Texture`. */
  isSampled = false;
  /** How many error messages it shows that nothing has been drawn over. */
  messages = 0;
}

/**
 * Writes the layout that kernels read. With `threadBytes`, the surface is only one band for each thread, which
 * stays in that core's cache.
 */
export function writeHeader(heap: Heap, surface: Surface, address: number, stride: number, threadBytes = 0): void {
  const at = surface.header >> 2;
  const { ints } = heap;
  ints[at + Rows.pixels] = address;
  ints[at + Rows.stride] = stride * 4;
  ints[at + Rows.width] = surface.width;
  ints[at + Rows.height] = surface.height;
  ints[at + Rows.rowMask] = threadBytes > 0 ? BAND_ROWS - 1 : -1;
  ints[at + Rows.threadBytes] = threadBytes;
}
