import type { Size } from "../../render/picture.ts";
import { fitSize } from "../../video/fit-size.ts";
import type { Drawing } from "../packed-demo.ts";
import type { DrawnFrame } from "./drawing-threads.ts";

/** The canvas, which the page's style fits to the window between black bars. */
export class Screen {
  /** The time of the frame on show. */
  shown: number | undefined;
  private readonly context: CanvasRenderingContext2D;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly drawing: Drawing,
  ) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  /** The size to draw at in a window of this size, or else in the present one. */
  size({ width, height }: Size = { width: innerWidth, height: innerHeight }): Size {
    const { size, maxSize, ratio = size ? undefined : 16 / 9 } = this.drawing;
    const full = fitSize(size ?? { width: width * devicePixelRatio, height: height * devicePixelRatio }, ratio);
    const isTooLarge = maxSize && (full.width > maxSize.width || full.height > maxSize.height);
    return isTooLarge ? fitSize(maxSize, full.width / full.height) : full;
  }

  show({ pixels, width, height, seconds }: DrawnFrame): void {
    const { canvas } = this;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context.putImageData(new ImageData(new Uint8ClampedArray(pixels, 0, 4 * width * height), width, height), 0, 0);
    this.shown = seconds;
  }
}
