import type { Size } from "../../render/picture.ts";
import { InputError } from "../../support/errors.ts";
import { FFMPEG, fileUrl, QUIET } from "../../support/ffmpeg-process.ts";
import { CONTAINERS } from "../containers.ts";
import { ffmpegFailure, requireEncoders } from "../ffmpeg.ts";
import { type FramePlan, formatFrameRate, secondsAtFrame } from "../frame-plan.ts";
import type { VideoFormat } from "../output-format.ts";
import { refuseOverwriting, startFile } from "../pending-file.ts";
import { labelComment, type ShardLabel } from "../shard-label.ts";
import { checkMusic, type Music, streamArguments } from "../soundtrack.ts";
import type { FrameSink } from "./frame-sink.ts";
import { PipeRelay } from "./pipe-relay.ts";
import { packRgba, WriteBehind } from "./write-behind.ts";

export interface VideoRequest {
  readonly out: string;
  readonly format: VideoFormat;
  readonly size: Size;
  readonly plan: FramePlan;
  readonly music: Music | undefined;
  readonly label: ShardLabel | undefined;
  readonly signal: AbortSignal;
}

/** Left alone, ffmpeg converts with BT.601 and players decode HD with BT.709, which shifts every colour. */
const TO_BT709 = [
  "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd",
  "format=yuv420p",
  "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
  "setsar=1",
].join(",");
const BT709_TAGS = ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709", "-color_range", "tv"];

export async function openVideoSink(request: VideoRequest): Promise<FrameSink> {
  const { out, format, size, music, signal } = request;
  refuseOddSize(format, size);
  const { video, audio } = CONTAINERS[format];
  await requireEncoders(music ? [video.encoder, audio.encoder] : [video.encoder], signal);
  if (music) {
    await refuseOverwriting(out, [music.path]);
    await checkMusic(music, signal);
  }

  const file = await startFile(out);
  const args = [...QUIET, ...encodingArguments(request), "-y", fileUrl(file.path)];
  const ffmpeg = new PipeRelay({ command: FFMPEG, args }, signal);
  const frames = new WriteBehind(size.width * size.height * 4, packRgba, async (bytes) => {
    const earlyExit = await ffmpeg.send(bytes);
    if (earlyExit) throw ffmpegFailure(out, earlyExit);
  });
  return {
    write: (picture) => frames.write(picture),
    async finish() {
      await frames.flush();
      const result = await ffmpeg.end();
      if (result.status !== 0) throw ffmpegFailure(out, result);
      await file.commit();
    },
    async close() {
      await ffmpeg.kill();
      await file.discard();
    },
  };
}

function refuseOddSize(format: VideoFormat, { width, height }: Size): void {
  if (width % 2 === 0 && height % 2 === 0) return;
  throw new InputError(
    `A .${format} video needs an even width and height, not ${width}x${height}. ` +
      `Use --size ${width + (width % 2)}x${height + (height % 2)}, or render to .png, .y4m or .rgba.`,
  );
}

function encodingArguments({ format, size, plan, music, label }: VideoRequest): string[] {
  const { video, audio, muxer } = CONTAINERS[format];
  return [
    ...["-f", "rawvideo", "-pixel_format", "rgba", "-video_size", `${size.width}x${size.height}`],
    ...["-framerate", formatFrameRate(plan.fps), "-i", "pipe:0"],
    ...streamArguments(music, audio, { start: plan.timeOf(0), length: secondsAtFrame(plan.count, plan.fps) }, plan.fps),
    ...["-vf", TO_BT709, "-c:v", video.encoder, ...video.options, ...BT709_TAGS],
    ...(label ? ["-metadata", `comment=${labelComment(label)}`] : []),
    ...muxer(plan.fps),
  ];
}
