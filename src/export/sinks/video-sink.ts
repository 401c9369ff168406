import type { Size } from "../../render/picture.ts";
import { InputError } from "../../support/errors.ts";
import { FFMPEG, fileUrl, QUIET } from "../../support/ffmpeg-process.ts";
import { CONTAINERS } from "../containers.ts";
import type { ExportRequest } from "../export-frames.ts";
import { ffmpegFailure, requireEncoders } from "../ffmpeg.ts";
import { formatFrameRate, secondsAtFrame } from "../frame-plan.ts";
import type { VideoFormat } from "../output-format.ts";
import { refuseOverwriting, startFile } from "../pending-file.ts";
import { labelComment, type ShardLabel } from "../shard-label.ts";
import { prepareSoundtrack } from "../soundtrack.ts";
import { tryEncoder } from "../try-encoder.ts";
import { verifyVideo } from "../verify-video.ts";
import { videoEncoder } from "../video-encoder.ts";
import { packYuv, yuvLength } from "../yuv.ts";
import type { FrameSink } from "./frame-sink.ts";
import { PipeRelay } from "./pipe-relay.ts";
import { packRgba, WriteBehind } from "./write-behind.ts";

export async function openVideoSink(
  { out, size, plan, music, encoding = {}, signal }: ExportRequest,
  format: VideoFormat,
  label: ShardLabel | undefined,
): Promise<FrameSink> {
  refuseOddSize(format, size);
  const { video, audio, muxer } = CONTAINERS[format];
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
  const args = [
    ...QUIET,
    ...["-f", "rawvideo", "-pixel_format", encoder.input, "-video_size", `${size.width}x${size.height}`],
    ...["-framerate", formatFrameRate(plan.fps), "-i", "pipe:0"],
    ...soundtrack.args,
    ...encoder.args,
    ...(label ? ["-metadata", `comment=${labelComment(label)}`] : []),
    ...muxer(plan.fps),
    ...["-y", fileUrl(file.path)],
  ];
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
