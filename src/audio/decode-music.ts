import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { errorCode, InputError, messageOf } from "../support/errors.ts";
import { decodeWithFfmpeg } from "./decode-with-ffmpeg.ts";
import type { Music } from "./music.ts";
import { MusicBuilder } from "./music-builder.ts";

export type Format = "wav" | "mp3" | "oga" | "opus" | "flac";

/**
 * Decodes WAV, MP3, Ogg Vorbis, Opus and FLAC, told by their content, and anything else through ffmpeg. More than two
 * channels are mixed down. An encoder's delay is removed where the file records it.
 */
export async function decodeMusic(path: string): Promise<Music> {
  const format = await detectFormat(path);
  let cause: string | undefined;
  try {
    if (format !== undefined) return await decodeBuiltIn(path, format);
  } catch (error) {
    // ffmpeg knows more variants of these formats.
    cause = messageOf(error);
  }
  try {
    const music = await decodeWithFfmpeg(path);
    if (music !== undefined) return music;
  } catch (error) {
    cause ??= messageOf(error);
  }
  throw new InputError(
    cause === undefined
      ? `${path}: this is not WAV, MP3, Ogg Vorbis, Opus or FLAC. Convert it, or install ffmpeg to play other formats.`
      : `${path}: cannot decode the music (${cause}). Check that it plays elsewhere, or export it again.`,
  );
}

/** The format of music that decodes with no ffmpeg; undefined for any other. */
export async function builtInFormatOf(path: string): Promise<Format | undefined> {
  const format = await detectFormat(path);
  return format && (await decodeBuiltIn(path, format).catch(() => undefined)) && format;
}

async function decodeBuiltIn(path: string, format: Format): Promise<Music> {
  const { decodeChunked } = await import("audio-decode");
  const builder = new MusicBuilder();
  for await (const { channelData, sampleRate } of decodeChunked(readChunks(path), format)) {
    builder.add(channelData, sampleRate);
  }
  return builder.finish();
}

/** Plain arrays, because the decoders count on `slice` to copy and a Buffer's does not. */
async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  for await (const chunk of createReadStream(path)) yield new Uint8Array(chunk);
}

async function detectFormat(path: string): Promise<Format | undefined> {
  let head = await readHead(path, 0);
  if (head.length === 0) throw new InputError(`${path}: the music file is empty. Export it again.`);
  const text = head.toString("latin1");
  if (/^RIFF.{4}WAVE/s.test(text)) return "wav";
  if (text.startsWith("fLaC")) return "flac";
  if (text.startsWith("OggS") && text.includes("OpusHead")) return "opus";
  if (text.startsWith("OggS") && text.includes("vorbis")) return "oga";
  // Other formats carry ID3 tags too, so look behind the tag. Its length is in 7-bit digits.
  if (text.startsWith("ID3")) {
    head = await readHead(path, 10 + head.subarray(6, 10).reduce((length, digit) => length * 128 + digit, 0));
  }
  return head[0] === 0xff && ((head[1] ?? 0) & 0xe6) === 0xe2 ? "mp3" : undefined;
}

async function readHead(path: string, position: number): Promise<Buffer> {
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(64), 0, 64, position).finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  } catch (error) {
    const code = errorCode(error);
    const cause = code === "ENOENT" ? "there is no such music file" : `cannot read the music (${messageOf(error)})`;
    throw new InputError(`${path}: ${cause}. Check the "music" setting.`);
  }
}
