import { TaplineError } from "../support/errors.ts";
import { openMemVideo } from "./mem-video.ts";
import type { VideoHost, VideoOptions, VideoOutput } from "./video-output.ts";

export async function openVideo(options: VideoOptions | undefined, _host: VideoHost): Promise<VideoOutput> {
  if (options?.kind === "mem") return openMemVideo(options);
  throw new TaplineError("This video output is not available. Use --video=mem.");
}
