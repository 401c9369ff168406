import type { FrameRate } from "./frame-plan.ts";
import type { VideoFormat } from "./output-format.ts";

export interface Codec {
  readonly encoder: string;
  readonly options: readonly string[];
}

export interface Container {
  readonly video: Codec;
  readonly audio: Codec;
  muxer(fps: FrameRate): string[];
}

const H264: Codec = { encoder: "libx264", options: ["-preset", "fast", "-crf", "16"] };
const VP9: Codec = {
  encoder: "libvpx-vp9",
  options: ["-crf", "24", "-b:v", "0", "-deadline", "good", "-cpu-used", "4", "-row-mt", "1"],
};

export const CONTAINERS: Readonly<Record<VideoFormat, Container>> = {
  mp4: {
    video: H264,
    audio: { encoder: "aac", options: ["-b:a", "320k"] },
    muxer: (fps) => ["-f", "mp4", "-movflags", "+faststart", "-video_track_timescale", `${timescaleOf(fps)}`],
  },
  // FLAC has no encoder delay. Matroska would make room for AAC's by starting the picture late.
  mkv: { video: H264, audio: { encoder: "flac", options: ["-sample_fmt", "s16"] }, muxer: () => ["-f", "matroska"] },
  webm: { video: VP9, audio: { encoder: "libopus", options: ["-b:a", "192k"] }, muxer: () => ["-f", "webm"] },
};

/** Ticks a second such that every frame starts on a tick. */
function timescaleOf({ numerator }: FrameRate): number {
  return numerator * Math.ceil(10_000 / numerator);
}
