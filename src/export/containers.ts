import type { FrameRate } from "./frame-plan.ts";
import type { VideoFormat } from "./output-format.ts";

export interface Codec {
  readonly encoder: string;
  readonly options: readonly string[];
}

export interface Container {
  /** The encoder of its pictures, unless the user chooses another. */
  readonly video: string;
  readonly audio: Codec;
  muxer(fps: FrameRate): string[];
}

export const CONTAINERS: Readonly<Record<VideoFormat, Container>> = {
  mp4: {
    video: "libx264",
    audio: { encoder: "aac", options: ["-b:a", "320k"] },
    muxer: (fps) => ["-f", "mp4", "-movflags", "+faststart", "-video_track_timescale", `${timescaleOf(fps)}`],
  },
  // FLAC has no encoder delay. Matroska would make room for AAC's by starting the picture late.
  mkv: {
    video: "libx264",
    audio: { encoder: "flac", options: ["-sample_fmt", "s16"] },
    muxer: () => ["-f", "matroska"],
  },
  webm: { video: "libvpx-vp9", audio: { encoder: "libopus", options: ["-b:a", "192k"] }, muxer: () => ["-f", "webm"] },
};

/** Ticks a second such that every frame starts on a tick. */
function timescaleOf({ numerator }: FrameRate): number {
  return numerator * Math.ceil(10_000 / numerator);
}
