import { setImmediate } from "node:timers/promises";
import type { Picture, Size } from "../render/picture.ts";
import { InputError, type Report } from "../support/errors.ts";
import type { FramePlan } from "./frame-plan.ts";
import { isVideoFormat, outputFormatOf } from "./output-format.ts";
import { ProgressBar } from "./progress-bar.ts";
import { type FrameSink, ReaderGone } from "./sinks/frame-sink.ts";
import { openPngSink } from "./sinks/png-sink.ts";
import { openRawFile, openStdout, rawLayout } from "./sinks/raw-sink.ts";
import { openVideoSink } from "./sinks/video-sink.ts";
import type { Music } from "./soundtrack.ts";
import { describeEncoding, type Encoding } from "./video-encoder.ts";

export interface ExportRequest {
  /** A file name, `-` for stdout, or `null` to discard the frames. */
  readonly out: string;
  readonly size: Size;
  readonly plan: FramePlan;
  /** May block the thread. The picture need only last until the next call. */
  readonly draw: (seconds: number) => Promise<Picture>;
  readonly music?: Music | undefined;
  readonly encoding?: Encoding | undefined;
  /** Stands for everything that decides the pixels, so that shards of different demos are not joined. */
  readonly fingerprint: string;
  readonly report: Report;
  /** Shows a progress bar, if stderr is a terminal. */
  readonly progress: boolean;
  readonly signal: AbortSignal;
}

export interface ExportResult {
  readonly frames: number;
  /** From the first draw until the output is complete. */
  readonly seconds: number;
  readonly fps: number;
}

/** How often the loop lets signals in and updates the progress bar. */
const BREATH_MILLISECONDS = 100;

/**
 * Draws the plan's frames into `out`, which is checked before any drawing. Memory does not grow with the frame count.
 * A failure or an abort (which throws the signal's reason) leaves no partial file and keeps any older one.
 * If the reader of a pipe leaves, it returns early with the frames drawn so far.
 */
export async function exportFrames(request: ExportRequest): Promise<ExportResult> {
  const { plan, draw, signal } = request;
  signal.throwIfAborted();
  const sink = await openSink(request);
  const bar = request.progress && process.stderr.isTTY ? new ProgressBar(process.stderr, plan.count) : undefined;
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  let frames = 0;
  try {
    for (let lastBreath = started; frames < plan.count; ) {
      const picture = await draw(plan.timeOf(frames));
      if (sink) await sink.write(picture, plan.first + frames);
      frames++;
      if (performance.now() - lastBreath >= BREATH_MILLISECONDS) {
        bar?.update(frames, elapsed());
        await setImmediate();
        lastBreath = performance.now();
      }
      signal.throwIfAborted();
    }
    bar?.update(frames, elapsed());
    await sink?.finish();
  } catch (error) {
    // Ctrl-C reaches ffmpeg too, and its death is then no news.
    signal.throwIfAborted();
    if (!(error instanceof ReaderGone)) throw error;
  } finally {
    bar?.clear();
    await sink?.close();
  }
  const seconds = elapsed();
  return { frames, seconds, fps: frames / seconds };
}

async function openSink(request: ExportRequest): Promise<FrameSink | undefined> {
  const { out, size, plan, music, encoding = {}, fingerprint, signal } = request;
  const { fps, whole, shard } = plan;
  const label = shard && {
    ...{ fingerprint, size: { width: size.width, height: size.height } },
    ...{ fps, whole, shard, hasMusic: music !== undefined, encoding: describeEncoding(encoding) },
  };
  const format = outputFormatOf(out);
  if (!isVideoFormat(format) && describeEncoding(encoding) !== undefined) {
    throw new InputError(`--quality and --encoder are for .mp4, .mkv and .webm. Leave them out for ${out}.`);
  }
  switch (format) {
    case "null":
      return undefined;
    case "stdout":
      return openStdout(rawLayout("rgba", size, fps), signal);
    case "png":
      return openPngSink(out, plan);
    case "y4m":
    case "rgba":
      return openRawFile(out, rawLayout(format, size, fps), label);
    default:
      if (shard && music) request.report(`${out} is a shard and has no sound: "tapline join --demo" adds the music.`);
      return openVideoSink({ ...request, music: shard ? undefined : music }, format, label);
  }
}
