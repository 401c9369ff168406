import { MAXIMUM_SIDE } from "../render/canvas.ts";
import { MAXIMUM_PAGES } from "../render/heap.ts";
import type { Picture, Size } from "../render/picture.ts";
import kernels from "./yuv.kernel.gen.ts";

// The kernel has a small memory of its own, so a picture may come from anywhere. It holds the kernel's arguments, then
// one region for each of its rows, then its scratch space.
const REGION_BYTES = MAXIMUM_SIDE * 4;
const TOP = REGION_BYTES;
const BOTTOM = 2 * REGION_BYTES;
const TOP_Y = 3 * REGION_BYTES;
const BOTTOM_Y = 4 * REGION_BYTES;
const U = 5 * REGION_BYTES;
const V = 6 * REGION_BYTES;
const SCRATCH = 7 * REGION_BYTES;
const PAGES = (8 * REGION_BYTES) / 65_536;

interface Converter {
  readonly bytes: Uint8Array;
  /** Converts this many columns of the rows in memory. */
  run(width: number): void;
}

let converter: Converter | undefined;

export function yuvLength({ width, height }: Size): number {
  return width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
}

/** Writes a picture's Y, U and V planes, BT.709 4:2:0. Odd sizes work: the last chroma sample covers fewer pixels. */
export function packYuv({ width, height, pixels }: Picture, planes: Uint8Array): void {
  converter ??= createConverter();
  const { bytes, run } = converter;
  const [rowBytes, chromaWidth] = [width * 4, Math.ceil(width / 2)];
  const chromaBytes = chromaWidth * Math.ceil(height / 2);
  const load = (row: number, at: number): void => {
    bytes.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes), at);
    if (width % 2 === 1) bytes.copyWithin(at + rowBytes, at + rowBytes - 4, at + rowBytes);
  };
  for (let top = 0, u = width * height; top < height; top += 2, u += chromaWidth) {
    const bottom = Math.min(top + 1, height - 1);
    load(top, TOP);
    load(bottom, BOTTOM);
    run(width);
    planes.set(bytes.subarray(TOP_Y, TOP_Y + width), top * width);
    planes.set(bytes.subarray(BOTTOM_Y, BOTTOM_Y + width), bottom * width);
    planes.set(bytes.subarray(U, U + chromaWidth), u);
    planes.set(bytes.subarray(V, V + chromaWidth), u + chromaBytes);
  }
}

function createConverter(): Converter {
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: MAXIMUM_PAGES, shared: true });
  const module = new WebAssembly.Module(Buffer.from(kernels.convert.library.wasm, "base64"));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const convert = exports.convert as (at: number, job: number, thread: number, scratch: number) => void;
  // As for every kernel over a slice: the items and the size of a slice, then eight bytes for each argument.
  const words = new Int32Array(memory.buffer);
  words.set(
    [TOP, BOTTOM, TOP_Y, BOTTOM_Y, U, V].flatMap((address) => [address, 0]),
    2,
  );
  return {
    bytes: new Uint8Array(memory.buffer),
    run(width) {
      words.fill(width, 0, 2);
      convert(0, 0, 0, SCRATCH);
    },
  };
}
