import { setImmediate } from "node:timers/promises";
import type { FileBytes } from "./layout/file-bytes.ts";
import type { Format, SoundPart } from "./layout/sound-part.ts";
import { mixDown } from "./mix-down.ts";
import type { Music } from "./music.ts";
import { MusicBuilder } from "./music-builder.ts";

const CHUNK_BYTES = 65_536;

interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly sampleRate: number;
}

/** Decodes the parts of a file one after the other. */
export async function decodeParts(
  file: FileBytes,
  parts: readonly SoundPart[],
  signal?: AbortSignal,
): Promise<{ music: Music; isMixedDown: boolean }> {
  let isMixedDown = false;
  const builder = new MusicBuilder(parts[0]?.format === "flac" ? 32767 : 32768);
  for (const part of parts) {
    const before = builder.frames;
    let delay = await recordedDelay(file, part);
    for await (const { channelData, sampleRate } of decode(file, part.format, part.pieces)) {
      signal?.throwIfAborted();
      const wanted = (part.paddedFrom ?? Number.POSITIVE_INFINITY) - (builder.frames - before);
      const channels = channelData.map((plane) => plane.subarray(delay, delay + wanted));
      delay = Math.max(0, delay - (channelData[0]?.length ?? 0));
      isMixedDown ||= channels.length > 2;
      builder.add(channels.length > 2 ? mixDown(channels, part.speakers) : channels, sampleRate);
    }
    if (builder.frames - before < (part.frames ?? 0)) throw new Error("it is damaged or cut short");
  }
  return { music: builder.finish(), isMixedDown };
}

/** Vorbis records a delay by stating less sound on its first page than that holds. The other decoders see to their own. */
async function recordedDelay(file: FileBytes, { format, opening }: SoundPart): Promise<number> {
  if (!opening) return 0;
  let frames = 0;
  for await (const { channelData } of decode(file, format, opening.pieces)) frames += channelData[0]?.length ?? 0;
  return Math.max(0, frames - opening.frames);
}

async function* decode(file: FileBytes, format: Format, pieces: SoundPart["pieces"]): AsyncGenerator<Decoded> {
  const { decodeChunked } = await import("audio-decode");
  yield* decodeChunked(chunksOf(file, pieces), format);
}

/** Plain arrays, because the decoders count on `slice` to copy and a Buffer's does not. */
async function* chunksOf(file: FileBytes, pieces: SoundPart["pieces"]): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) {
      yield new Uint8Array(piece);
      continue;
    }
    for (let at = piece.start; at < piece.end; at += CHUNK_BYTES) {
      yield new Uint8Array(file.read(at, Math.min(CHUNK_BYTES, piece.end - at)));
      // Lets Ctrl-C and the servers in.
      await setImmediate();
    }
  }
}
