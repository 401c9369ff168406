import type { ByteRange } from "./file-bytes.ts";

export type Format = "wav" | "mp3" | "oga" | "opus" | "flac";

/** One stream of sound in a file, cleared of all that its decoder would stumble over. */
export interface SoundPart {
  readonly format: Format;
  /** What the decoder is given, in order: ranges of the file, and bytes that stand in for its header. */
  readonly pieces: readonly (ByteRange | Uint8Array)[];
  /** WAV's mask of the speakers that the channels are for, where the file has one. */
  readonly speakers?: number | undefined;
  /** The length that the file states, in frames. */
  readonly frames?: number | undefined;
  /** Of Opus: the frame at which the sound ends, and the encoder's padding begins. */
  readonly paddedFrom?: number | undefined;
  /** Of Vorbis: the pieces up to the first page of sound, and the frame that the file says is reached by then. */
  readonly opening?: { readonly pieces: readonly ByteRange[]; readonly frames: number } | undefined;
}
