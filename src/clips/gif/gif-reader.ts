import { decompressFrames, type ParsedFrameWithoutPatch, parseGIF } from "gifuct-js";
import type { ClipReader, FrameBytes } from "../../module/clip.ts";
import { inTurn } from "../in-turn.ts";
import { readRange } from "../read-range.ts";
import { CLEARS, damagedGif, type Gif, RESTORES } from "./describe-gif.ts";

const CONTROL_BYTES = 8;
/** A GIF that is shown at several of its times at once has a canvas for each. */
const MOST_CANVASES = 4;

/** A GIF as it stands after one of its frames. */
interface Canvas {
  position: number;
  pixels: Uint32Array;
  /** Removes that frame as it asks, before the next is drawn. */
  dispose(): void;
}

export class GifReader implements ClipReader {
  /** The one used longest ago is first. */
  private canvases: Canvas[] = [];

  constructor(private readonly gif: Gif) {}

  readonly read = inTurn(async (index: number, spare?: FrameBytes): Promise<FrameBytes> => {
    const { frames, info } = this.gif;
    let key = index;
    while (key > 0 && !frames[key]?.isKey) key--;
    const [nearest] = this.canvases
      .filter(({ position }) => position <= index && position >= key - 1)
      .sort((a, b) => b.position - a.position);
    const canvas = nearest ?? { position: key - 1, pixels: new Uint32Array(info.width * info.height), dispose() {} };
    this.canvases = this.canvases.filter((other) => other !== canvas).slice(1 - MOST_CANVASES);
    while (canvas.position < index) this.draw(canvas, await this.decode(++canvas.position));
    this.canvases.push(canvas);
    const bytes = spare ?? new Uint8Array(canvas.pixels.byteLength);
    bytes.set(new Uint8Array(canvas.pixels.buffer));
    return bytes;
  });

  close(): void {
    this.canvases = [];
  }

  /** Hands the library a GIF of this one frame. */
  private async decode(index: number): Promise<ParsedFrameWithoutPatch> {
    const { path, headerBytes, frames } = this.gif;
    const { control, from = 0, to = 0 } = frames[index] ?? {};
    const parts = await Promise.all([
      readRange(path, 0, headerBytes),
      readRange(path, control ?? 0, control === undefined ? 0 : CONTROL_BYTES),
      readRange(path, from, to - from),
    ]);
    const [frame] = decompressFrames(parseGIF(await new Blob([...parts, ";"]).arrayBuffer()), false);
    if (!frame?.colorTable) throw damagedGif(path);
    return frame;
  }

  private draw(canvas: Canvas, frame: ParsedFrameWithoutPatch): void {
    const { width, height } = this.gif.info;
    const { dims, disposalType, transparentIndex, pixels: indexes } = frame;
    const [right, bottom] = [Math.min(dims.left + dims.width, width), Math.min(dims.top + dims.height, height)];
    canvas.dispose();
    const { pixels } = canvas;
    const before = disposalType === RESTORES ? pixels.slice() : undefined;
    const palette = Uint32Array.from(frame.colorTable, ([red, green, blue]) => red | (green << 8) | (blue << 16));
    for (let y = dims.top; y < bottom; y++) {
      for (let x = dims.left, at = (y - dims.top) * dims.width; x < right; x++) {
        const color = indexes[at++] as number;
        if (color !== transparentIndex) pixels[y * width + x] = (palette[color] ?? 0) | 0xff000000;
      }
    }
    canvas.dispose = () => {
      if (before) pixels.set(before);
      if (disposalType !== CLEARS) return;
      for (let y = dims.top; y < bottom; y++) pixels.fill(0, y * width + dims.left, y * width + right);
    };
  }
}
