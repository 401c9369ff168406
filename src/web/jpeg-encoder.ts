import type { Canvas, ImageData } from "@napi-rs/canvas";
import type { Picture } from "../render/picture.ts";

type CanvasLibrary = typeof import("@napi-rs/canvas");

export interface JpegOptions {
  /** Larger pictures are scaled down to this. */
  readonly longestSide?: number;
  /** From 1 to 100. */
  readonly quality?: number;
}

/** Keeps a copy of one picture and compresses it off the main thread. Its buffers are reused. */
export class JpegEncoder {
  readonly #library: CanvasLibrary;
  readonly #options: JpegOptions;
  #kept: ImageData | undefined;
  #full: Canvas | undefined;
  #scaled: Canvas | undefined;

  static async create(options: JpegOptions): Promise<JpegEncoder> {
    return new JpegEncoder(await import("@napi-rs/canvas"), options);
  }

  private constructor(library: CanvasLibrary, options: JpegOptions) {
    this.#library = library;
    this.#options = options;
  }

  /** May be called while an earlier picture is being encoded. */
  keep({ width, height, pixels }: Picture): void {
    if (this.#kept?.width !== width || this.#kept.height !== height) {
      this.#kept = new this.#library.ImageData(width, height);
    }
    this.#kept.data.set(pixels.subarray(0, width * height * 4));
  }

  /** Encodes the kept picture. One call at a time. */
  async encode(): Promise<Buffer> {
    if (this.#kept === undefined) throw new Error("No picture was kept");
    const { width, height } = this.#kept;
    const { longestSide = Number.POSITIVE_INFINITY, quality = 88 } = this.#options;
    this.#full = this.#sized(this.#full, width, height);
    this.#full.getContext("2d").putImageData(this.#kept, 0, 0);
    const scale = longestSide / Math.max(width, height);
    if (scale >= 1) return this.#full.encode("jpeg", quality);

    this.#scaled = this.#sized(this.#scaled, Math.ceil(width * scale - 1e-6), Math.ceil(height * scale - 1e-6));
    const context = this.#scaled.getContext("2d");
    // Clearing lets the canvas forget the frames that it has recorded.
    context.clearRect(0, 0, this.#scaled.width, this.#scaled.height);
    context.drawImage(this.#full, 0, 0, this.#scaled.width, this.#scaled.height);
    return this.#scaled.encode("jpeg", quality);
  }

  #sized(canvas: Canvas | undefined, width: number, height: number): Canvas {
    return canvas?.width === width && canvas.height === height ? canvas : this.#library.createCanvas(width, height);
  }
}
