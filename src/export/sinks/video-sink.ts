import type { Size } from "../../render/picture.ts";
import { InputError } from "../../support/errors.ts";
import { FFMPEG, fileUrl, QUIET } from "../../support/ffmpeg-process.ts";
import { CONTAINERS } from "../containers.ts";
import { ffmpegFailure, requireEncoders } from "../ffmpeg.ts";
import { type FramePlan, formatFrameRate, secondsAtFrame } from "../frame-plan.ts";
import type { VideoFormat } from "../output-format.ts";
import { refuseOverwriting, startFile } from "../pending-file.ts";
import { labelComment, type ShardLabel } from "../shard-label.ts";
import { type Music, prepareSoundtrack, type Soundtrack } from "../soundtrack.ts";
import { tryEncoder } from "../try-encoder.ts";
import { verifyVideo } from "../verify-video.ts";
import { type Encoding, type VideoEncoder, videoEncoder } from "../video-encoder.ts";
import { packYuv, yuvLength } from "../yuv.ts";
import type { FrameSink } from "./frame-sink.ts";
import { PipeRelay } from "./pipe-relay.ts";
import { packRgba, WriteBehind } from "./write-behind.ts";

export interface VideoRequest {
  readonly out: string;
  readonly format: VideoFormat;
  readonly size: Size;
  readonly plan: FramePlan;
  readonly music: Music | undefined;
  readonly encoding: Encoding;
  readonly label: ShardLabel | undefined;
  readonly signal: AbortSignal;
}

export async function openVideoSink(request: VideoRequest): Promise<FrameSink> {
  const { out, format, size, plan, music, encoding, signal } = request;
  refuseOddSize(format, size);
  const { video, audio } = CONTAINERS[format];
  const encoder = videoEncoder(encoding, video, size, plan.fps);
  if (encoding.encoder !== undefined) await tryEncoder(encoder, { format, size, fps: plan.fps, signal });
  await requireEncoders(music ? [encoder.name, audio.encoder] : [encoder.name], signal);
  if (music) await refuseOverwriting(out, [music.path]);
  const stretch = { start: plan.timeOf(0), length: secondsAtFrame(plan.count, plan.fps) };
  const soundtrack = await prepareSoundtrack(music, audio, stretch, plan.fps, signal);

  const file = await startFile(out).catch((error) => {
    soundtrack.remove();
    throw error;
  });
  const args = [...QUIET, ...encodingArguments(request, encoder, soundtrack), "-y", fileUrl(file.path)];
  const ffmpeg = new PipeRelay({ command: FFMPEG, args }, signal);
  const isRgba = encoder.input === "rgba";
  const frameLength = isRgba ? size.width * size.height * 4 : yuvLength(size);
  const frames = new WriteBehind(frameLength, isRgba ? packRgba : packYuv, async (bytes) => {
    const earlyExit = await ffmpeg.send(bytes);
    if (earlyExit) throw ffmpegFailure(out, earlyExit);
  });
  return {
    write: (picture) => frames.write(picture),
    async finish() {
      await frames.flush();
      const soundSeconds = music ? stretch.length : 0;
      await verifyVideo(file, await ffmpeg.end(), { frames: plan.count, soundSeconds }, signal);
      await file.commit();
    },
    async close() {
      await ffmpeg.kill();
      soundtrack.remove();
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

function encodingArguments(
  { format, size, plan, label }: VideoRequest,
  encoder: VideoEncoder,
  soundtrack: Soundtrack,
): string[] {
  const { muxer } = CONTAINERS[format];
  return [
    ...["-f", "rawvideo", "-pixel_format", encoder.input, "-video_size", `${size.width}x${size.height}`],
    ...["-framerate", formatFrameRate(plan.fps), "-i", "pipe:0"],
    ...soundtrack.args,
    ...encoder.args,
    ...(label ? ["-metadata", `comment=${labelComment(label)}`] : []),
    ...muxer(plan.fps),
  ];
}
