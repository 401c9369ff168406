import { existsSync } from "node:fs";
import { secondsAt, type Tempo } from "../../rocket/tempo.ts";
import { InputError } from "../support/errors.ts";
import { fileUrl } from "../support/ffmpeg-process.ts";
import type { Codec } from "./containers.ts";
import { complaintOf, runFfmpeg } from "./ffmpeg.ts";
import { type FrameRate, ON_FRAME, secondsAtFrame } from "./frame-plan.ts";

export interface Music {
  readonly path: string;
  /** The position in the music is the time on the timeline plus this many seconds. */
  readonly offset: number;
  /** Where the rows are, on which cuts are keyed. */
  readonly tempo?: Tempo;
}

const SAMPLE_RATE = 48_000;

/** Fails unless ffmpeg can decode some sound from the file. */
export async function checkMusic({ path }: Music, signal: AbortSignal): Promise<void> {
  if (!existsSync(path)) throw new InputError(`${path}: the music file does not exist. Correct the "music" setting.`);
  const result = await runFfmpeg(
    ["-i", fileUrl(path), "-map", "0:a:0", "-frames:a", "8", "-f", "framecrc", "-"],
    signal,
  );
  if (result.status === 0 && /^0,/m.test(result.stdout)) return;
  const cause = result.status === 0 ? "it has no sound" : complaintOf(result);
  throw new InputError(`${path}: cannot read the music (${cause}). Save it again as WAV, FLAC, Ogg or MP3.`);
}

/** Enough for rows to have fallen everywhere between two frames that they ever will. */
const ROWS_TO_TRY = 20_000;

/**
 * A cut shows in the first frame at or after its row, so up to a frame late. Delaying the sound by half the greatest
 * lateness keeps every row within half a frame of it. Where all rows fall on frames, there is no delay.
 */
function soundDelay(tempo: Tempo, fps: FrameRate): number {
  const frameSeconds = secondsAtFrame(1, fps);
  let latest = 0;
  for (let row = 0; row < ROWS_TO_TRY; row++) {
    const frame = secondsAt(row, tempo) / frameSeconds;
    latest = Math.max(latest, Math.ceil(frame - ON_FRAME) - frame);
  }
  return (latest / 2) * frameSeconds;
}

/** A stretch of the timeline, in seconds. */
export interface Stretch {
  readonly start: number;
  readonly length: number;
}

/**
 * The arguments that follow ffmpeg's first input, the picture: they choose the output's streams and add any music.
 * The music is cut to the sample, with silence before its start and after its end.
 */
export function streamArguments(
  music: Music | undefined,
  codec: Codec,
  { start, length }: Stretch,
  fps: FrameRate,
): string[] {
  const picture = ["-map", "0:v:0", "-map_metadata", "-1", "-map_chapters", "-1"];
  if (!music) return picture;
  const delay = music.tempo ? soundDelay(music.tempo, fps) : 0;
  const first = Math.round((start + music.offset - delay) * SAMPLE_RATE);
  const skipped = Math.max(0, first);
  const filters = [
    `aformat=sample_rates=${SAMPLE_RATE}:channel_layouts=stereo`,
    ...(first < 0 ? [`adelay=delays=${-first}S:all=1`] : []),
    "apad",
    `atrim=start_sample=${skipped}:end_sample=${skipped + Math.round(length * SAMPLE_RATE)}`,
    "asetpts=N/SR/TB",
  ];
  const sound = ["-map", "1:a:0", "-af", filters.join(","), "-c:a", codec.encoder, ...codec.options];
  return ["-i", fileUrl(music.path), ...picture, ...sound];
}
