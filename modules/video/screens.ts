import {
  type Bitmap,
  type ClipInfo,
  drawPicture,
  type Frame,
  type ModuleContext,
  type PictureShape,
  type pictureParams,
  premultiply,
  type Surface,
  type ValuesOf,
  type YuvCoding,
} from "tapline";
import cardKernel from "./card.kernel.gen.ts";
import kernel, { Matrix } from "./kernel.gen.ts";

type Look = ValuesOf<typeof pictureParams>;

/** The kernel reads whole vectors, past the end of the last plane. */
const OVERHANG_BYTES = 32;

/** One frame of the clip where kernels can read it. Each form is made when it is first needed. */
interface Screen {
  index: number;
  /** The last recording that drew it. Its operations read it after `draw` has returned. */
  recording: number;
  planes?: Uint8Array;
  bitmap?: Surface & Bitmap;
  isConverted: boolean;
}

/** Draws a clip's frames, as many different ones in a picture as refs ask for. */
export class Screens {
  readonly shape: PictureShape;
  private readonly screens: Screen[] = [];
  private readonly matrix: Float32Array;

  constructor(
    private readonly context: ModuleContext,
    private readonly info: ClipInfo,
  ) {
    this.shape = { width: info.width, height: info.height, pixelAspect: info.pixelAspect, density: 1 };
    this.matrix = context.floats(Matrix.WORDS);
    if (info.yuv) fillMatrix(this.matrix, info.yuv);
  }

  /** With no bytes, it draws the test card. */
  draw(frame: Frame, look: Look, recording: number, index: number, bytes?: Uint8Array): void {
    const screen = this.screenFor(recording, index, bytes);
    if (screen.planes && this.fillsExactly(frame, look)) {
      frame.run(kernel.show, screen.planes, this.matrix);
      return;
    }
    drawPicture(frame, look, { ...this.shape, levels: [this.bitmapOf(screen, bytes)] });
  }

  /** Frees their memory until the next `draw`. */
  release(): void {
    for (const { planes, bitmap } of this.screens.splice(0)) {
      for (const item of [planes, bitmap]) if (item) this.context.release(item);
    }
  }

  private screenFor(recording: number, index: number, bytes: Uint8Array | undefined): Screen {
    const { screens } = this;
    const screen = screens.find((one) => one.index === index) ??
      screens.find((one) => one.recording !== recording) ?? { index: -1, recording, isConverted: false };
    if (screen.index !== index && bytes && this.info.yuv) {
      screen.planes ??= this.context.bytes(bytes.length + OVERHANG_BYTES);
      screen.planes.set(bytes);
    }
    if (!screens.includes(screen)) screens.push(screen);
    return Object.assign(screen, { index, recording, isConverted: screen.isConverted && screen.index === index });
  }

  private bitmapOf(screen: Screen, bytes: Uint8Array | undefined): Surface {
    const { context } = this;
    const { width, height, hasAlpha, times } = this.info;
    screen.bitmap ??= context.bitmap(width, height);
    const { bitmap, planes } = screen;
    if (screen.isConverted) return bitmap;
    if (planes) context.compute(kernel.convert, height, planes, this.matrix, hasAlpha, bitmap);
    else if (bytes) copyRows(bytes, bitmap);
    else context.compute(cardKernel.card, height, bitmap, times[screen.index] ?? 0);
    if (bytes && hasAlpha) premultiply(context, bitmap);
    screen.isConverted = true;
    return bitmap;
  }

  /** Whether each pixel of the frame is one of the clip's, unchanged. */
  private fillsExactly(frame: Frame, { fit, position, scale, rotation, opacity, tint }: Look): boolean {
    const { width, height, hasAlpha, pixelAspect } = this.info;
    const isSameSize = frame.width === width && frame.height === height && pixelAspect === 1;
    const isWhole = frame.columns === width && frame.rows === height && frame.left === 0 && frame.top === 0;
    const isInPlace = position[0] === 0 && position[1] === 0 && scale === 1 && rotation === 0;
    const isPlain = !hasAlpha && opacity >= 1 && !frame.texture && tint.every((level) => level >= 1);
    return isSameSize && isWhole && isInPlace && isPlain && (fit !== "pixels" || frame.scale === 1);
  }
}

function copyRows(bytes: Uint8Array, { width, height, pixels, stride }: Bitmap): void {
  const source = new Uint32Array(bytes.buffer, bytes.byteOffset, width * height);
  for (let y = 0; y < height; y++) pixels.set(source.subarray(y * width, (y + 1) * width), y * stride);
}

function fillMatrix(matrix: Float32Array, { red, blue, isFullRange }: YuvCoding): void {
  const color = isFullRange ? 2 : (2 * 255) / 224;
  const green = 1 - red - blue;
  matrix[Matrix.black] = isFullRange ? 0 : 16;
  matrix[Matrix.brightness] = isFullRange ? 1 : 255 / 219;
  matrix[Matrix.redOfV] = color * (1 - red);
  matrix[Matrix.greenOfU] = (-color * (1 - blue) * blue) / green;
  matrix[Matrix.greenOfV] = (-color * (1 - red) * red) / green;
  matrix[Matrix.blueOfU] = color * (1 - blue);
}
