import { closeSync, openSync, readSync } from "node:fs";
import type { ClipInfo } from "../../module/clip.ts";
import { InputError } from "../../support/errors.ts";
import { checkFrameCount, checkFrameSize } from "../limits.ts";

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
const GRAPHIC_CONTROL = 0xf9;
export const CLEARS = 2;
export const RESTORES = 3;
/** In hundredths of a second. Browsers show a frame that asks for less than 2 this long. */
const USUAL_DELAY = 10;

/** Where a frame's blocks lie in the file. */
interface GifFrame {
  readonly control: number | undefined;
  readonly from: number;
  readonly to: number;
  /** Whether it and the frames after it owe nothing to those before. */
  readonly isKey: boolean;
}

export interface Gif {
  readonly kind: "gif";
  readonly path: string;
  readonly info: ClipInfo;
  /** The length of the header with its palette. */
  readonly headerBytes: number;
  readonly frames: readonly GifFrame[];
}

export function damagedGif(path: string): InputError {
  return new InputError(`${path} is a damaged GIF, or stops short. Export it again.`);
}

/** Walks a GIF's blocks without decoding them, so that each frame can be read by itself. */
export function describeGif(path: string): Gif {
  const file = openSync(path, "r");
  const window = { bytes: new Uint8Array(2 ** 16), from: 0, length: 0 };
  const byteOrEnd = (at: number): number | undefined => {
    if (at < window.from || at >= window.from + window.length) {
      Object.assign(window, { from: at, length: readSync(file, window.bytes, 0, window.bytes.length, at) });
    }
    return window.length > 0 ? window.bytes[at - window.from] : undefined;
  };
  try {
    return walk(path, byteOrEnd);
  } finally {
    closeSync(file);
  }
}

function walk(path: string, byteOrEnd: (at: number) => number | undefined): Gif {
  const byte = (at: number): number => {
    const value = byteOrEnd(at);
    if (value === undefined) throw damagedGif(path);
    return value;
  };
  const word = (at: number): number => byte(at) | (byte(at + 1) << 8);
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 * (2 << (flags & 7)) : 0);
  const endOfData = (from: number): number => {
    let at = from;
    while (byte(at) > 0) at += byte(at) + 1;
    return at + 1;
  };
  const [width, height, aspect, headerBytes] = [word(6), word(8), byte(12), 13 + paletteBytes(byte(10))];
  checkFrameSize(path, { width, height });
  const frames: GifFrame[] = [];
  const times: number[] = [];
  let [at, hundredths, isEmpty] = [headerBytes, 0, true];
  let control: number | undefined;
  // Some programs leave the trailer out.
  while ((byteOrEnd(at) ?? TRAILER) !== TRAILER) {
    if (byte(at) === EXTENSION) {
      if (byte(at + 1) === GRAPHIC_CONTROL) control = at;
      at = endOfData(at + 2);
      continue;
    }
    if (byte(at) !== IMAGE) throw damagedGif(path);
    const [flags, delay] = control === undefined ? [0, 0] : [byte(control + 3), word(control + 4)];
    const [disposal, isTransparent] = [(flags >> 2) & 7, (flags & 1) === 1];
    const patch = { width: word(at + 5), height: word(at + 7) };
    checkFrameSize(path, patch);
    const isWhole = word(at + 1) + word(at + 3) === 0 && patch.width >= width && patch.height >= height;
    const isKey = isEmpty || (isWhole && !isTransparent && disposal !== RESTORES);
    const to = endOfData(at + 11 + paletteBytes(byte(at + 9)));
    checkFrameCount(path, frames.push({ control, from: at, to, isKey }));
    times.push(hundredths / 100);
    hundredths += delay < 2 ? USUAL_DELAY : delay;
    [at, control, isEmpty] = [to, undefined, isWhole && disposal === CLEARS];
  }
  if (frames.length === 0 || width * height === 0) throw damagedGif(path);
  const info = {
    ...{ width, height, pixelAspect: aspect === 0 ? 1 : (aspect + 15) / 64, yuv: undefined, hasAlpha: true },
    ...{ times: Float64Array.from(times), duration: hundredths / 100, isSequence: false, warnings: [] },
  };
  return { kind: "gif", path, info, headerBytes, frames };
}
