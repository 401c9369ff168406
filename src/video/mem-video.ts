import { fitSize } from "./fit-size.ts";
import { FramePacer } from "./frame-pacer.ts";
import type { MemOptions, VideoOutput } from "./video-output.ts";

/** An output that discards its pictures. */
export function openMemVideo(options: MemOptions): VideoOutput {
  const pacer = new FramePacer();
  return {
    kind: "mem",
    size: fitSize(options.size ?? { width: 640, height: 480 }, options.ratio),
    present: () => pacer.wait(options.fps ?? 0),
    close: async () => {},
  };
}
