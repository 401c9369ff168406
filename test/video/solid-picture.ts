import type { Picture, Size } from "../../src/render/picture.ts";

/** One colour, part-way into shared memory as the renderer's frames are. */
export function solidPicture({ width, height }: Size, rgb: number[]): Picture {
  const pixels = new Uint8Array(new SharedArrayBuffer(64 + width * height * 4), 64);
  new Uint32Array(pixels.buffer, 64).fill(new Uint32Array(Uint8Array.of(...rgb, 255).buffer)[0]!);
  return { width, height, pixels };
}
