import type { Size } from "../render/picture.ts";
import { TaplineError } from "../support/errors.ts";
import { loadSdl, type SdlDisplay } from "../support/sdl.ts";
import { fitSize } from "./fit-size.ts";
import type { SdlOptions, VideoHost, VideoOutput } from "./video-output.ts";
import { WindowVideo } from "./window-video.ts";

// With no display SDL quietly picks one of these, which show nothing.
const BLIND_DRIVERS = ["offscreen", "dummy", "evdev"];

/** Opens a resizable window. Its errors give only the cause, since the caller may fall back to another output. */
export async function openSdlVideo(options: SdlOptions, host: VideoHost): Promise<VideoOutput> {
  const sdl = loadSdl();
  const driver = sdl.info.drivers.video.current;
  if (driver === null || (BLIND_DRIVERS.includes(driver) && process.env.SDL_VIDEODRIVER !== driver)) {
    throw new TaplineError("there is no display");
  }
  const { fullscreen, vsync, ratio, maxSize } = options;
  const size = options.size ?? defaultSize(sdl.video.displays[0], ratio);
  const window = { title: host.title, ...size, fullscreen, vsync, resizable: true };
  const fixedSize = options.drawSize ?? (fullscreen ? options.size : undefined);
  const video = new WindowVideo(sdl, { kind: "sdl", window, ratio, fixedSize, maxSize }, host);
  if (fullscreen) await video.coverScreen();
  return video;
}

function defaultSize(display: SdlDisplay | undefined, ratio: number | undefined): Size {
  const { width = 1280, height = 720 } = display?.usable ?? {};
  return fitSize({ width: Math.min(width, 1280), height: Math.min(height, 720) }, ratio ?? 16 / 9);
}
