import type { MusicFeed } from "../audio/music.ts";
import type { Picture, Size } from "../render/picture.ts";
import type { Report } from "../support/errors.ts";

export interface VideoOutput {
  /** Which output this is. `web` plays the host's music in its page; the others are silent. */
  readonly kind: VideoOptions["kind"];
  /** The size to draw at now: it follows the window, after `ratio`. Each side is from 1 to 8192. */
  readonly size: Size;
  /** It opened black on a whole screen. An audience may be watching, so present nothing until the show can run. */
  readonly startsBlack?: boolean;
  /** The frames a second to hold by drawing smaller. Undefined where the size must stay as it is. */
  readonly rateToHold?: number | undefined;
  /** Where there may be no viewer yet: resolves when one comes for the frames. */
  readonly viewer?: Promise<void> | undefined;
  /**
   * Shows a picture, and resolves when the next frame should be begun. The event loop always runs before that, and
   * the picture is not read after it.
   */
  present(picture: Picture): Promise<void>;
  close(): Promise<void>;
}

/** What the viewer asks for. `redraw` means that the output was exposed or resized and needs a picture again. */
export type PlayerCommand = "quit" | "toggle-pause" | "seek-back" | "seek-forward" | "seek-start" | "redraw";

export interface VideoHost {
  readonly title: string;
  readonly report: Report;
  onCommand(command: PlayerCommand): void;
  /** Read each time it is needed, so a getter may supply it late or replace it. */
  readonly music?: MusicFeed | undefined;
  /**
   * For a demo that only plays: makes a page that draws it in the browser, and posts to `endPath` when it is over.
   * A TaplineError says why it cannot.
   */
  readonly makePage?: ((options: WebOptions, endPath: string) => Promise<string>) | undefined;
}

interface CommonOptions {
  readonly size?: Size | undefined;
  /** Width over height of the picture, with bars around it. Undefined fills the output. */
  readonly ratio?: number | undefined;
}

interface ScreenOptions extends CommonOptions {
  /** Frames keep their shape, and are drawn no larger than this. */
  readonly maxSize?: Size | undefined;
}

export interface SdlOptions extends ScreenOptions {
  readonly kind: "sdl";
  /** Draw at this size, whatever the window's. With `fullscreen` it defaults to `size`. */
  readonly drawSize?: Size | undefined;
  readonly fullscreen: boolean;
  readonly vsync: boolean;
}

export interface DrmOptions extends ScreenOptions {
  readonly kind: "drm";
  /** A device such as `/dev/dri/card0`. */
  readonly dev?: string | undefined;
  /** A connector's name such as `HDMI-A-1`, or its index among those that are connected. */
  readonly connector?: string | undefined;
  /** `WxH`, optionally followed by `@HZ`. */
  readonly mode?: string | undefined;
}

export interface WebOptions extends CommonOptions {
  readonly kind: "web";
  readonly port: number;
}

export interface MemOptions extends CommonOptions {
  readonly kind: "mem";
  /** Undefined or 0 is unpaced. */
  readonly fps?: number | undefined;
}

export type VideoOptions = SdlOptions | DrmOptions | WebOptions | MemOptions;
