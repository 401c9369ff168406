import { readFile } from "node:fs/promises";
import { decodeImage } from "../assets/decode-image.ts";
import type { DecodedImage } from "../module/assets.ts";
import type { ClipInfo, ClipReader } from "../module/clip.ts";
import { InputError } from "../support/errors.ts";
import { filesAt, numberIn } from "../support/picture-sequence.ts";
import { checkFrameCount } from "./limits.ts";

/** A clip of numbered pictures. */
export interface Sequence {
  readonly kind: "sequence";
  readonly path: string;
  readonly info: ClipInfo;
  readonly files: readonly string[];
}

const load = async (file: string): Promise<DecodedImage> => decodeImage(await readFile(file), file);

/** It begins at its lowest number. A picture stays for as long as the numbers after it are missing. */
export async function describeSequence(path: string): Promise<Sequence> {
  const files = filesAt(path);
  checkFrameCount(path, files.length);
  const { width, height, warnings: lacks = [] } = await load(files[0] as string);
  const numbers = Float64Array.from(files, (file) => numberIn(path, file) ?? 0);
  const times = numbers.map((number) => number - (numbers[0] as number));
  const gap = times.findIndex((time, index) => time !== index);
  const missing = `${path}: number ${(numbers[gap - 1] ?? 0) + 1} is missing, so the picture before it stays longer.`;
  const info = {
    ...{ width, height, pixelAspect: 1, yuv: undefined, hasAlpha: true, times, isSequence: true },
    duration: (times.at(-1) as number) + 1,
    warnings: gap < 0 ? lacks : [...lacks, missing],
  };
  return { kind: "sequence", path, info, files };
}

export function sequenceReader({ files, info }: Sequence): ClipReader {
  return {
    async read(index, spare) {
      const file = files[index] as string;
      const { width, height, pixels } = await load(file);
      if (width !== info.width || height !== info.height) {
        const first = `${info.width}x${info.height}`;
        throw new InputError(`${file} is ${width}x${height}, but the first picture is ${first}. Give all one size.`);
      }
      const bytes = spare ?? new Uint8Array(pixels.byteLength);
      bytes.set(new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength));
      return bytes;
    },
    close() {},
  };
}
