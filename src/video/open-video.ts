import { existsSync } from "node:fs";
import { InputError, TaplineError } from "../support/errors.ts";
import { packagePath } from "../support/package-path.ts";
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
  // A packed release has neither the pages nor their server.
  const hasWeb = existsSync(packagePath("dist", "pages"));
  if (options?.kind === "web") {
    if (!hasWeb) throw new InputError("A packed release has no web video. Use --video=sdl.");
    return (await import("./web-video.ts")).openWebVideo(options, host);
  }
  try {
    if (options?.kind === "drm") return openDrmVideo(options, host);
    return await openSdlVideo(options ?? { kind: "sdl", fullscreen: false, vsync: true }, host);
  } catch (error) {
    if (!(error instanceof TaplineError) || error instanceof InputError) throw error;
    if (options !== undefined || !hasWeb) {
      const remedy = hasWeb ? "--video=web plays in a browser." : "Start the demo from a desktop.";
      throw new TaplineError(`Cannot open ${options?.kind ?? "sdl"} video: ${error.message}. ${remedy}`);
    }
    host.report(`No window: ${error.message}. Playing in a web page instead.`);
    return openVideo({ kind: "web", port: 0 }, host);
  }
}
