import { stat } from "node:fs/promises";
import type { ClipReader } from "../module/clip.ts";
import { InputError } from "../support/errors.ts";
import { isSequence } from "../support/picture-sequence.ts";
import { describeMovie, type Movie } from "./ffmpeg/describe-movie.ts";
import { MovieReader } from "./ffmpeg/movie-reader.ts";
import { describeGif, type Gif } from "./gif/describe-gif.ts";
import { SIGNATURE } from "./packed/packed-clip.ts";
import { describePackedFile, type PackedFile, packedFileReader } from "./packed/packed-file.ts";
import { readRange } from "./read-range.ts";
import type { Sequence } from "./sequence.ts";

/** All that is needed to read a clip's frames, as plain data. */
export type ClipFile = Movie | Gif | Sequence | PackedFile;

/** Tells the kind of a clip by its content, whatever its name. */
export async function describeClip(path: string): Promise<ClipFile> {
  if (isSequence(path)) return (await import("./sequence.ts")).describeSequence(path);
  // Opening a named pipe would wait for ever.
  if (!(await stat(path)).isFile()) {
    throw new InputError(`${path} is not a file. Name a clip, or numbered pictures as in frames/%05d.png.`);
  }
  const head = Buffer.from(await readRange(path, 0, SIGNATURE.length)).toString("latin1");
  if (head === SIGNATURE) return describePackedFile(path);
  return /^GIF8[79]a/.test(head) ? describeGif(path) : describeMovie(path, head.startsWith("\x89PNG"));
}

export async function readerOf(file: ClipFile): Promise<ClipReader> {
  switch (file.kind) {
    case "movie":
      return new MovieReader(file);
    case "gif":
      return new (await import("./gif/gif-reader.ts")).GifReader(file);
    case "sequence":
      return (await import("./sequence.ts")).sequenceReader(file);
    case "packed":
      return packedFileReader(file);
  }
}
