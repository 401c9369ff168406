import { InputError, TaplineError } from "../support/errors.ts";
import { openDrmVideo } from "./drm-video.ts";
import { openMemVideo } from "./mem-video.ts";
import { openSdlVideo } from "./sdl-video.ts";
import type { VideoHost, VideoOptions, VideoOutput } from "./video-output.ts";

/**
 * Opens a video output. With no options it is a window where one can be had, and else a page.
 * Call it before `openMusicClock`: SDL picks its video driver when it is first loaded.
 */
export async function openVideo(options: VideoOptions | undefined, host: VideoHost): Promise<VideoOutput> {
  if (options?.kind === "mem") return openMemVideo(options);
  if (options?.kind === "web") return (await import("./web-video.ts")).openWebVideo(options, host);
  try {
    if (options?.kind === "drm") return openDrmVideo(options, host);
    return openSdlVideo(options ?? { kind: "sdl", fullscreen: host.fullscreenByDefault ?? false, vsync: true }, host);
  } catch (error) {
    if (!(error instanceof TaplineError) || error instanceof InputError) throw error;
    if (options !== undefined) {
      throw new TaplineError(`Cannot open ${options.kind} video: ${error.message}. --video=web plays in a browser.`);
    }
    host.report(`No window: ${error.message}. Playing in a web page instead.`);
    return openVideo({ kind: "web", port: 0 }, host);
  }
}
