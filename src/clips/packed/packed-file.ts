import { stat } from "node:fs/promises";
import { promisify } from "node:util";
import { constants, inflateRaw } from "node:zlib";
import type { ClipReader, FrameBytes } from "../../module/clip.ts";
import { InputError } from "../../support/errors.ts";
import { readRange } from "../read-range.ts";
import { type Contents, packedReader, readContents, type Storage } from "./packed-clip.ts";

/** A packed clip in a zip release. */
export interface PackedFile extends Contents {
  readonly kind: "packed";
  readonly path: string;
}

const damaged = (path: string) => (): never => {
  throw new InputError(`${path} is damaged. Unpack the release again.`);
};

export async function describePackedFile(path: string): Promise<PackedFile> {
  const { size } = await stat(path);
  return { kind: "packed", path, ...(await readContents(storageOf(path), size).catch(damaged(path))) };
}

export function packedFileReader(file: PackedFile): ClipReader {
  return packedReader(file, storageOf(file.path));
}

function storageOf(path: string): Storage {
  return {
    read: (offset, length) => readRange(path, offset, length),
    async inflate(offset, length, size) {
      // One chunk takes all of it, and is too large to share its memory with other Buffers.
      const options = { chunkSize: Math.max(size + 1, constants.Z_DEFAULT_CHUNK) };
      const bytes = await promisify(inflateRaw)(await readRange(path, offset, length), options).catch(damaged(path));
      return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) as FrameBytes;
    },
  };
}
