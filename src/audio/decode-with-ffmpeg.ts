import { fileUrl, localInput, tryFfmpeg } from "../support/ffmpeg-process.ts";
import type { Music } from "./music.ts";

const SAMPLE_RATE = 48000;
/** The sound that ffmpeg is asked for. */
export const FFMPEG_SOUND: readonly string[] = ["-vn", "-ac", "2", "-ar", String(SAMPLE_RATE)];

/** Undefined where ffmpeg is not installed. Throws ffmpeg's last words where it cannot decode the file. */
export async function decodeWithFfmpeg(path: string): Promise<Music | undefined> {
  const result = await tryFfmpeg([...localInput(path), ...FFMPEG_SOUND, "-f", "s16le", "-"]);
  if (!result) return undefined;
  const { status, stdout: bytes, stderr } = result;
  const frames = Math.floor(bytes.length / 4);
  if (status !== 0 || frames === 0) {
    throw new Error(
      stderr
        .replaceAll(`${fileUrl(path)}: `, "")
        .trim()
        .split("\n")
        .at(-1) || "it holds no sound",
    );
  }
  const samples = new Int16Array(bytes.buffer, bytes.byteOffset, frames * 2);
  return { sampleRate: SAMPLE_RATE, channels: 2, samples, duration: frames / SAMPLE_RATE };
}
