import { createWriteStream, existsSync } from "node:fs";
import { truncate, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { secondsAt, type Tempo, tempoSections } from "../../rocket/tempo.ts";
import { decodeMusic, UndecodableMusic } from "../audio/decode-music.ts";
import { AS_STEREO } from "../audio/decode-with-ffmpeg.ts";
import type { Music as Sound } from "../audio/music.ts";
import { InputError } from "../support/errors.ts";
import { fileUrl } from "../support/ffmpeg-process.ts";
import { scratchFolder } from "../support/temporary.ts";
import type { Codec } from "./containers.ts";
import { type FrameRate, ON_FRAME, secondsAtFrame } from "./frame-plan.ts";
import { opusStart } from "./opus-start.ts";
import { writeError } from "./pending-file.ts";

export interface Music {
  readonly path: string;
  /** The position in the music is the time on the timeline plus this many seconds. */
  readonly offset: number;
  /** Where the rows are, on which cuts are keyed. */
  readonly tempo?: Tempo;
}

/** A stretch of the timeline, in seconds. */
export interface Stretch {
  readonly start: number;
  readonly length: number;
}

export interface Soundtrack {
  /** They follow ffmpeg's first input, the picture: they choose the output's streams and add any music. */
  readonly args: readonly string[];
  /** Removes the file that the arguments name. */
  remove(): void;
}

const SAMPLE_RATE = 48_000;
const PICTURE = ["-map", "0:v:0", "-map_metadata", "-1", "-map_chapters", "-1"];
const WRITTEN_BYTES = 2 ** 20;

/**
 * The sound of a stretch of video. ffmpeg is given the very samples that are played live, so the two cannot differ in
 * level or timing. The music is cut to the sample, with silence before its start and after its end.
 */
export async function prepareSoundtrack(
  music: Music | undefined,
  codec: Codec,
  { start, length }: Stretch,
  fps: FrameRate,
  signal: AbortSignal,
): Promise<Soundtrack> {
  if (!music) return { args: PICTURE, remove: () => {} };
  const sound = await readMusic(music.path, signal);
  const delay = music.tempo ? soundDelay(music.tempo, fps) : 0;
  const first = Math.round((start + music.offset - delay) * SAMPLE_RATE);
  // Any two sample rates meet on a whole second. One to spare at each end lets the resampler settle.
  const excerpt = { start: Math.floor(first / SAMPLE_RATE) - 1, length: Math.ceil(length) + 3 };
  const skipped = first - excerpt.start * SAMPLE_RATE;
  const folder = scratchFolder();
  try {
    const path = join(folder.path, "sound.raw");
    await writeExcerpt(sound, excerpt, path, signal);
    const filters = [
      AS_STEREO,
      `aresample=${SAMPLE_RATE}`,
      `atrim=start_sample=${skipped}:end_sample=${skipped + Math.round(length * SAMPLE_RATE)}`,
      `asetpts=(N+${codec.encoder === "libopus" ? await opusStart(folder.path, signal) : 0})/SR/TB`,
    ];
    const input = ["-f", "s16le", "-ar", `${sound.sampleRate}`, "-ac", `${sound.channels}`, "-i", fileUrl(path)];
    const output = ["-map", "1:a:0", "-af", filters.join(","), "-c:a", codec.encoder, ...codec.options];
    return { args: [...input, ...PICTURE, ...output], remove: folder.remove };
  } catch (error) {
    folder.remove();
    throw error;
  }
}

async function readMusic(path: string, signal: AbortSignal): Promise<Sound> {
  if (!existsSync(path)) throw new InputError(`${path}: the music file does not exist. Correct the "music" setting.`);
  return decodeMusic(path, signal).catch((error) => {
    if (!(error instanceof UndecodableMusic)) throw error;
    throw new InputError(`${path}: cannot read the music (${error.reason}). Save it again as WAV, FLAC, Ogg or MP3.`);
  });
}

/** Writes whole seconds of the sound as raw samples. What lies outside it stays as the file is made: zeros. */
async function writeExcerpt(
  sound: Sound,
  { start, length }: Stretch,
  path: string,
  signal: AbortSignal,
): Promise<void> {
  const { samples, channels, sampleRate } = sound;
  const bytesASecond = sampleRate * channels * samples.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  const audible = bytes.subarray(Math.max(0, start) * bytesASecond, Math.max(0, start + length) * bytesASecond);
  function* pieces(): Generator<Uint8Array> {
    for (let at = 0; at < audible.length; at += WRITTEN_BYTES) yield audible.subarray(at, at + WRITTEN_BYTES);
  }
  try {
    await writeFile(path, "");
    await truncate(path, length * bytesASecond);
    const file = createWriteStream(path, { flags: "r+", start: Math.max(0, -start) * bytesASecond });
    await pipeline(pieces, file, { signal });
  } catch (error) {
    signal.throwIfAborted();
    throw writeError(path, error);
  }
}

/** Enough for the rows of one tempo to have fallen everywhere between two frames that they ever will. */
const ROWS_TO_TRY = 20_000;

/**
 * A cut shows in the first frame at or after its row, so up to a frame late. Delaying the sound by half the greatest
 * lateness keeps every row within half a frame of it. Where all rows fall on frames, there is no delay.
 */
function soundDelay(tempo: Tempo, fps: FrameRate): number {
  const frameSeconds = secondsAtFrame(1, fps);
  let latest = 0;
  const sections = tempoSections(tempo);
  for (const [index, section] of sections.entries()) {
    const end = Math.min(section.row + ROWS_TO_TRY, sections[index + 1]?.row ?? Number.POSITIVE_INFINITY);
    for (let row = section.row; row < end; row++) {
      const frame = secondsAt(row, tempo) / frameSeconds;
      latest = Math.max(latest, Math.ceil(frame - ON_FRAME) - frame);
    }
  }
  return (latest / 2) * frameSeconds;
}
