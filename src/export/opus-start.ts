import { join } from "node:path";
import { fileUrl } from "../support/ffmpeg-process.ts";
import { runFfmpeg } from "./ffmpeg.ts";

/** The samples that libopus puts before the sound, which the file records and a player drops. */
const OPUS_DELAY = 312;

/**
 * The sample at which Opus must be said to start, for it to start with the picture. Some versions of ffmpeg record the
 * encoder's delay and also start the other streams late by it, so the sound comes early. A trial in `folder` tells.
 */
export async function opusStart(folder: string, signal: AbortSignal): Promise<number> {
  const trial = fileUrl(join(folder, "trial.mka"));
  const streams = ["-map", "0", "-map", "0", "-c:a:0", "pcm_s16le", "-c:a:1", "libopus"];
  await runFfmpeg(["-f", "lavfi", "-t", "0.1", "-i", "anullsrc=r=48000", ...streams, trial], signal);
  const { stdout } = await runFfmpeg(
    ["-copyts", "-i", trial, "-map", "0:0", "-c", "copy", "-f", "framecrc", "-"],
    signal,
  );
  // A line gives a packet's stream, and then its time.
  return Number(/^0, *(-?\d+)/m.exec(stdout)?.[1]) > 0 ? OPUS_DELAY : 0;
}
