import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { builtInMusicAt } from "../../audio/decode-music.ts";
import type { Music } from "../../audio/music.ts";
import { wavOf } from "../../audio/wav-of.ts";
import type { PackedMusic } from "../../browser/packed-demo.ts";
import { failedToWrite, ffmpegFailure } from "../../export/ffmpeg.ts";
import { writeError } from "../../export/pending-file.ts";
import type { Report } from "../../support/errors.ts";
import { fileUrl, localInput, tryFfmpeg } from "../../support/ffmpeg-process.ts";
import { scratchFolder } from "../../support/temporary.ts";

const LANDMARK_SAMPLES = 1024;

/** The music as a file that browsers decode. A plain lossy one is kept as it is; any other becomes MP3. */
export async function musicFileOf(
  path: string,
  music: Music,
  report: Report,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const builtIn = await builtInMusicAt(path, signal);
  // A browser would stop at the end of a chain's first stream, and mix surround sound down too loud.
  const format = builtIn?.isPlain ? builtIn.format : undefined;
  if (format === "mp3" || format === "oga" || format === "opus") return readFile(path);
  const wav = wavOf(music);
  const folder = scratchFolder();
  try {
    // Both are files, since ffmpeg records the encoder's delay only where it can go back to the start.
    const [input, output] = [join(folder.path, "music.wav"), join(folder.path, "music.mp3")];
    await writeFile(input, wav).catch((error) => Promise.reject(writeError(input, error)));
    const result = await tryFfmpeg(
      [...localInput(input), "-c:a", "libmp3lame", "-q:a", "2", "-bitexact", fileUrl(output)],
      signal,
    );
    if (result && failedToWrite(result)) throw ffmpegFailure(output, result);
    if (result?.status === 0) return await readFile(output);
  } finally {
    folder.remove();
  }
  report("The music is left uncompressed. Install ffmpeg, with its MP3 encoder, for a much smaller page.");
  return format === "flac" ? readFile(path) : wav;
}

/** The samples around the music's steepest rise in loudness, which match nowhere near it. */
export function landmarkOf({ samples, channels }: Music): PackedMusic["landmark"] {
  const half = LANDMARK_SAMPLES / 2;
  let best = { at: 0, rise: 0 };
  for (let at = 0, before = 0; (at + half) * channels <= samples.length; at += half) {
    let energy = 0;
    for (let index = at; index < at + half; index++) energy += (samples[index * channels] as number) ** 2;
    if (energy - before > best.rise) best = { at: Math.max(0, at - half), rise: energy - before };
    before = energy;
  }
  const { at } = best;
  return {
    at,
    samples: Int16Array.from({ length: LANDMARK_SAMPLES }, (_, index) => samples[(at + index) * channels] ?? 0),
  };
}
