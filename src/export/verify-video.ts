import { TaplineError } from "../support/errors.ts";
import { type FfmpegResult, fileUrl } from "../support/ffmpeg-process.ts";
import { failedToWrite, ffmpegFailure, runFfmpeg } from "./ffmpeg.ts";
import type { PendingFile } from "./pending-file.ts";

export interface VideoContent {
  readonly frames: number;
  /** 0 for a silent video. */
  readonly soundSeconds: number;
}

/** The last packet of sound may not record its length. */
const SOUND_TOLERANCE_SECONDS = 0.25;

/** Reads every packet, which needs no decoding. A file that ffmpeg finds damaged holds nothing. */
export async function readVideoContent(path: string, signal: AbortSignal): Promise<VideoContent> {
  const streams = ["-map", "0:v:0", "-map", "0:a:0?", "-c", "copy"];
  const { status, stdout, stderr } = await runFfmpeg(
    ["-i", fileUrl(path), ...streams, "-xerror", "-f", "framecrc", "-"],
    signal,
  );
  if (status !== 0 || /ended prematurely|partial file/.test(stderr)) return { frames: 0, soundSeconds: 0 };
  // A line gives a packet's stream, its two times and its length, in the unit that the stream's #tb line gives.
  const [, numerator = 0, denominator = 1] = /^#tb 1: (\d+)\/(\d+)/m.exec(stdout) ?? [];
  const [, , start = 0, length = 0] = stdout.match(/^1,.*/gm)?.at(-1)?.split(",") ?? [];
  return {
    frames: stdout.match(/^0,/gm)?.length ?? 0,
    soundSeconds: ((Number(start) + Number(length)) * Number(numerator)) / Number(denominator),
  };
}

/** Fails unless the run of ffmpeg that wrote the file went well, and the file reads back with all that it should hold. */
export async function verifyVideo(
  file: PendingFile,
  writing: FfmpegResult,
  expected: VideoContent,
  signal: AbortSignal,
): Promise<void> {
  if (writing.status !== 0 || failedToWrite(writing)) throw ffmpegFailure(file.name, writing);
  if (file.isStream) return;
  const { frames, soundSeconds } = await readVideoContent(file.path, signal);
  const hasAllSound = soundSeconds >= expected.soundSeconds - SOUND_TOLERANCE_SECONDS;
  if (frames === expected.frames && hasAllSound) return;
  const fault =
    frames === expected.frames ? "its sound is cut short" : `it does not read back as ${expected.frames} frames`;
  throw new TaplineError(`ffmpeg could not write ${file.name}: ${fault}. Check that the disk has room, and try again.`);
}
