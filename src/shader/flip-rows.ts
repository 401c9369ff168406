/** Copies rows of pixels so that the first becomes the last. OpenGL counts them from the bottom, and we from the top. */
export function flipRows(from: Rows, to: Rows, width: number, height: number): void {
  for (let y = 0; y < height; y++) {
    to.pixels.set(from.pixels.subarray(y * from.stride, y * from.stride + width), (height - 1 - y) * to.stride);
  }
}

interface Rows {
  readonly pixels: Uint32Array | Uint8Array;
  readonly stride: number;
}
