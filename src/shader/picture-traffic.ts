import type { Frame } from "../module/frame.ts";
import type { HeldPicture } from "../render/canvas.ts";
import type { Size } from "../render/picture.ts";
import { flipRows } from "./flip-rows.ts";
import type { Graphics } from "./graphics.ts";

interface DriversPicture extends HeldPicture {
  readonly picture: number;
}

const traffic = new WeakMap<Graphics, PictureTraffic>();

/** Moves pictures between frames and a driver, and only where one is needed on the other side. */
export class PictureTraffic {
  private recording = -1;
  private pictures = 0;
  private scratch = new Uint32Array(0);

  private constructor(private readonly graphics: Graphics) {}

  static of(graphics: Graphics): PictureTraffic {
    const found = traffic.get(graphics) ?? new PictureTraffic(graphics);
    traffic.set(graphics, found);
    return found;
  }

  /** The number of a picture that nothing else in this recording uses. */
  take(recording: number): number {
    if (recording !== this.recording) this.pictures = 0;
    this.recording = recording;
    return ++this.pictures;
  }

  /** Has a frame's picture be in the driver by this point of the drawing. Undefined where it is black. */
  send(frame: Frame, recording: number): number | undefined {
    if (frame.held) return (frame.held as DriversPicture).picture;
    if (frame.blank) return undefined;
    const picture = this.take(recording);
    frame.inspect((bitmap) => {
      const { width, height } = bitmap;
      const bytes = this.bytesFor(bitmap);
      flipRows(bitmap, { pixels: this.scratch, stride: width }, width, height);
      this.graphics.upload(picture, { width, height }, bytes);
    });
    return picture;
  }

  /** Makes a picture in the driver the frame's. It is read back only if something other than a shader reads it. */
  receive(frame: Frame, picture: number): void {
    const held: DriversPicture = {
      picture,
      paint: (bitmap) => {
        this.graphics.download(picture, this.bytesFor(bitmap));
        flipRows({ pixels: this.scratch, stride: bitmap.width }, bitmap, bitmap.width, bitmap.height);
      },
    };
    frame.hold(held);
  }

  private bytesFor({ width, height }: Size): Uint8Array {
    if (this.scratch.length < width * height) this.scratch = new Uint32Array(width * height);
    return new Uint8Array(this.scratch.buffer, 0, 4 * width * height);
  }
}
