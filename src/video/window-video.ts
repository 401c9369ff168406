import type { Picture, Size } from "../render/picture.ts";
import { messageOf, TaplineError } from "../support/errors.ts";
import type { Sdl, SdlKeyEvent, SdlWindow, SdlWindowOptions } from "../support/sdl.ts";
import { fitSize } from "./fit-size.ts";
import { FramePacer } from "./frame-pacer.ts";
import { actionForKey } from "./key-action.ts";
import type { VideoHost, VideoOutput } from "./video-output.ts";

export interface WindowSetup {
  readonly kind: "sdl" | "drm";
  readonly window: SdlWindowOptions;
  readonly ratio: number | undefined;
  /** Draw at this size and scale to the window, instead of following it. */
  readonly fixedSize?: Size | undefined;
}

/** An SDL window, on a desktop or straight on a display. */
export class WindowVideo implements VideoOutput {
  readonly kind: "sdl" | "drm";
  readonly #sdl: Sdl;
  readonly #setup: WindowSetup;
  readonly #host: VideoHost;
  readonly #window: SdlWindow;
  readonly #pacer = new FramePacer();
  // SDL's own flag is cleared by any maximize or restore event, even in full screen.
  #fullscreen: boolean;

  constructor(sdl: Sdl, setup: WindowSetup, host: VideoHost) {
    this.kind = setup.kind;
    this.#sdl = sdl;
    this.#setup = setup;
    this.#host = host;
    this.#fullscreen = setup.window.fullscreen;
    try {
      this.#window = sdl.video.createWindow(setup.window);
    } catch (error) {
      throw new TaplineError(`SDL could not open a window (${messageOf(error)})`);
    }
    sdl.mouse.showCursor(setup.kind === "sdl" && !this.#fullscreen);
    this.#window.on("keyDown", (event) => this.#onKey(event));
    this.#window.on("resize", () => host.onCommand("redraw"));
    this.#window.on("expose", () => host.onCommand("redraw"));
    this.#window.on("beforeClose", (event) => {
      event.prevent();
      host.onCommand("quit");
    });
  }

  get size(): Size {
    return fitSize(this.#setup.fixedSize ?? this.#area, this.#setup.ratio);
  }

  present(picture: Picture): Promise<void> {
    if (!this.#window.destroyed) this.#render(picture);
    // A real vsync has already waited. The timer is for drivers without one and for hidden windows. SDL rounds the
    // refresh rate, so the timer runs a little fast, lest it make a 59.94 Hz display miss frames.
    return this.#pacer.wait(this.#setup.window.vsync ? (this.#window.display?.frequency || 60) + 1 : 0);
  }

  async close(): Promise<void> {
    if (!this.#window.destroyed) this.#window.destroy();
  }

  get #area(): Size {
    return { width: this.#window.pixelWidth, height: this.#window.pixelHeight };
  }

  #render({ width, height, pixels }: Picture): void {
    const area = this.#area;
    const fits = Math.min(area.width - width, area.height - height) === 0;
    const shown = fits ? { width, height } : fitSize(area, width / height, Number.POSITIVE_INFINITY);
    const dstRect = { x: (area.width - shown.width) >> 1, y: (area.height - shown.height) >> 1, ...shown };
    const view = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
    try {
      this.#window.render(width, height, width * 4, "rgba32", view, { scaling: fits ? "nearest" : "linear", dstRect });
    } catch (error) {
      throw new TaplineError(
        `SDL could not show a ${width}x${height} frame (${messageOf(error)}). Try a smaller size.`,
      );
    }
  }

  #onKey(event: SdlKeyEvent): void {
    const action = actionForKey(event.key ?? "", Boolean(event.repeat));
    if (action === "toggle-fullscreen") this.#toggleFullscreen();
    else if (action !== undefined) this.#host.onCommand(action);
  }

  #toggleFullscreen(): void {
    if (this.kind === "drm") return;
    try {
      this.#window.setFullscreen(!this.#fullscreen);
      this.#fullscreen = !this.#fullscreen;
      this.#sdl.mouse.showCursor(!this.#fullscreen);
    } catch (error) {
      this.#host.report(`Could not switch full screen: ${messageOf(error)}`);
    }
  }
}
