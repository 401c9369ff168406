import { fileUrl, localInput, tryFfmpeg } from "../support/ffmpeg-process.ts";
import { ByteStore } from "./byte-store.ts";
import type { Music } from "./music.ts";

const SAMPLE_RATE = 48000;
/** Mono goes to both sides at its own level, as a sound card plays it. Left alone, ffmpeg lowers it by 3 dB. */
export const AS_STEREO = "pan=stereo|FL=FL+FC|FR=FR+FC";
/** The sound that ffmpeg is asked for. It scales a downmix so that it cannot clip only when it gives whole numbers. */
export const FFMPEG_SOUND: readonly string[] = [
  "-vn",
  ...["-af", `aformat=sample_fmts=s16:sample_rates=${SAMPLE_RATE}:channel_layouts=mono|stereo,${AS_STEREO}`],
];

/** Undefined where ffmpeg is not installed. Throws ffmpeg's last words where it cannot decode the file. */
export async function decodeWithFfmpeg(path: string, signal?: AbortSignal): Promise<Music | undefined> {
  const store = new ByteStore();
  const args = [...localInput(path), ...FFMPEG_SOUND, "-f", "s16le", "-"];
  const result = await tryFfmpeg(args, signal, (bytes) => store.add(bytes));
  if (!result) return undefined;
  const frames = Math.floor(store.length / 4);
  if (result.status !== 0 || frames === 0) {
    throw new Error(
      result.stderr
        .replaceAll(`${fileUrl(path)}: `, "")
        .trim()
        .split("\n")
        .at(-1) || "it holds no sound",
    );
  }
  const bytes = new Uint8Array(store.length);
  store.moveInto(bytes, 0);
  const samples = new Int16Array(bytes.buffer, 0, frames * 2);
  return { sampleRate: SAMPLE_RATE, channels: 2, samples, duration: frames / SAMPLE_RATE };
}
