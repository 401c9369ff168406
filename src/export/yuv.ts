import { MAXIMUM_SIDE } from "../render/canvas.ts";
import type { Picture, Size } from "../render/picture.ts";
import { type LoneKernel, loneKernel } from "./lone-kernel.ts";
import kernels from "./yuv.kernel.gen.ts";

/** Enough for any of the kernel's rows. */
const ROW = MAXIMUM_SIDE * 4;
const ROWS = { top: ROW, bottom: ROW, topY: ROW, bottomY: ROW, u: ROW, v: ROW };

let converter: LoneKernel<keyof typeof ROWS> | undefined;

export function yuvLength({ width, height }: Size): number {
  return width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
}

/** Writes a picture's Y, U and V planes, BT.709 4:2:0. Odd sizes work: the last chroma sample covers fewer pixels. */
export function packYuv({ width, height, pixels }: Picture, planes: Uint8Array): void {
  converter ??= loneKernel(kernels.convert, ROWS);
  const { regions, run } = converter;
  const [rowBytes, chromaWidth] = [width * 4, Math.ceil(width / 2)];
  const chromaBytes = chromaWidth * Math.ceil(height / 2);
  const load = (row: number, bytes: Uint8Array): void => {
    bytes.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes));
    if (width % 2 === 1) bytes.copyWithin(rowBytes, rowBytes - 4, rowBytes);
  };
  for (let top = 0, u = width * height; top < height; top += 2, u += chromaWidth) {
    const bottom = Math.min(top + 1, height - 1);
    load(top, regions.top);
    load(bottom, regions.bottom);
    run(width);
    planes.set(regions.topY.subarray(0, width), top * width);
    planes.set(regions.bottomY.subarray(0, width), bottom * width);
    planes.set(regions.u.subarray(0, chromaWidth), u);
    planes.set(regions.v.subarray(0, chromaWidth), u + chromaBytes);
  }
}
