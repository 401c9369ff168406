import { type Canvas, createCanvas, ImageData } from "@napi-rs/canvas";
import type { Picture } from "../render/picture.ts";

export interface JpegOptions {
  /** Larger pictures are divided by the least whole number that makes them fit. */
  readonly longestSide?: number;
  /** From 1 to 100. */
  readonly quality?: number;
}

/** Keeps a copy of one picture and compresses it off the main thread. Its buffers are reused. */
export class JpegEncoder {
  #kept: ImageData | undefined;
  #canvas: Canvas | undefined;

  constructor(private readonly options: JpegOptions) {}

  /** May be called while an earlier picture is being encoded. */
  keep(picture: Picture): void {
    const { longestSide = Number.POSITIVE_INFINITY } = this.options;
    const step = Math.max(1, Math.ceil(Math.max(picture.width, picture.height) / longestSide));
    const [width, height] = [Math.ceil(picture.width / step), Math.ceil(picture.height / step)];
    if (this.#kept?.width !== width || this.#kept.height !== height) {
      this.#kept = new ImageData(width, height);
    }
    if (step === 1) this.#kept.data.set(picture.pixels.subarray(0, width * height * 4));
    else shrink(picture, step, this.#kept);
  }

  /** Encodes the kept picture. One call at a time. */
  async encode(): Promise<Buffer> {
    if (this.#kept === undefined) throw new Error("No picture was kept");
    const { width, height } = this.#kept;
    if (this.#canvas?.width !== width || this.#canvas.height !== height) {
      this.#canvas = createCanvas(width, height);
    }
    this.#canvas.getContext("2d").putImageData(this.#kept, 0, 0);
    return this.#canvas.encode("jpeg", this.options.quality ?? 88);
  }
}

/** Averages four pixels of each square. The canvas's own scaling runs on the main thread too, and takes a whole frame. */
function shrink({ width, height, pixels }: Picture, step: number, target: ImageData): void {
  const from = new Int32Array(pixels.buffer, pixels.byteOffset, width * height);
  const to = new Int32Array(target.data.buffer, target.data.byteOffset, target.width * target.height);
  const half = step >> 1;
  let at = 0;
  for (let y = 0; y < height; y += step) {
    const upper = y * width;
    const lower = Math.min(y + half, height - 1) * width;
    for (let left = 0; left < width; left += step) {
      const right = Math.min(left + half, width - 1);
      to[at++] = mean(
        mean(from[upper + left] as number, from[upper + right] as number),
        mean(from[lower + left] as number, from[lower + right] as number),
      );
    }
  }
}

/** The mean of two pixels, for each of their four bytes at once. */
function mean(a: number, b: number): number {
  return ((a & b) + (((a ^ b) >>> 1) & 0x7f7f7f7f)) | 0;
}
