import { type FileHandle, open } from "node:fs/promises";
import { errorCode, InputError, messageOf } from "../support/errors.ts";
import { decodeParts } from "./decode-parts.ts";
import { decodeWithFfmpeg } from "./decode-with-ffmpeg.ts";
import { FileBytes } from "./layout/file-bytes.ts";
import { findParts } from "./layout/find-parts.ts";
import type { Format } from "./layout/sound-part.ts";
import type { Music } from "./music.ts";

export type { Format };

/** The file is there, but its content is no music that can be played. */
export class UndecodableMusic extends InputError {
  constructor(
    path: string,
    readonly reason: string,
  ) {
    super(`${path}: cannot decode the music (${reason}). Check that it plays elsewhere, or export it again.`);
  }
}

/**
 * Decodes WAV, MP3, Ogg Vorbis, Opus and FLAC, told by their content, and anything else through ffmpeg. More than two
 * channels are mixed down. An encoder's delay is removed where the file records it.
 */
export async function decodeMusic(path: string, signal?: AbortSignal): Promise<Music> {
  let cause: string | undefined;
  try {
    const decoded = await decodeBuiltIn(path, signal);
    if (decoded) return decoded.music;
  } catch (error) {
    if (error instanceof InputError) throw error;
    // ffmpeg knows more variants of these formats.
    cause = messageOf(error);
  }
  try {
    const music = await decodeWithFfmpeg(path, signal);
    if (music !== undefined) return music;
  } catch (error) {
    signal?.throwIfAborted();
    cause ??= messageOf(error);
  }
  if (cause !== undefined) throw new UndecodableMusic(path, cause);
  throw new InputError(
    `${path}: this is not WAV, MP3, Ogg Vorbis, Opus or FLAC. Convert it, or install ffmpeg to play other formats.`,
  );
}

/** Music that decodes with no ffmpeg. */
interface BuiltIn {
  readonly music: Music;
  readonly format: Format;
  /** Whether it is one stream of mono or stereo in its format's own kind of file, which other players take as we do. */
  readonly isPlain: boolean;
}

/** Undefined for music that needs ffmpeg. */
export async function builtInMusicAt(path: string, signal: AbortSignal): Promise<BuiltIn | undefined> {
  const decoded = await decodeBuiltIn(path, signal).catch(() => undefined);
  signal.throwIfAborted();
  return decoded;
}

async function decodeBuiltIn(path: string, signal?: AbortSignal): Promise<BuiltIn | undefined> {
  const handle = await openMusic(path);
  try {
    const file = new FileBytes(handle.fd);
    if (file.size === 0) throw new InputError(`${path}: the music file is empty. Export it again.`);
    const parts = findParts(file);
    const format = parts[0]?.format;
    // A release carries one decoder.
    if (parts.some((part) => part.format !== format)) throw new Error("its format changes");
    if (!format) return undefined;
    const { music, isMixedDown } = await decodeParts(file, parts, signal);
    const isWrapped = format !== "wav" && file.text(8, 4) === "WAVE";
    return { music, format, isPlain: parts.length === 1 && !isMixedDown && !isWrapped };
  } finally {
    await handle.close();
  }
}

async function openMusic(path: string): Promise<FileHandle> {
  let handle: FileHandle | undefined;
  try {
    handle = await open(path);
    // A folder opens, and fails only when it is read.
    await handle.read(Buffer.alloc(1), 0, 1, 0);
    return handle;
  } catch (error) {
    await handle?.close();
    const code = errorCode(error);
    const cause = code === "ENOENT" ? "there is no such music file" : `cannot read the music (${messageOf(error)})`;
    throw new InputError(`${path}: ${cause}. Check the "music" setting.`);
  }
}
