import { setTimeout as sleep } from "node:timers/promises";
import type { Picture, Size } from "../render/picture.ts";
import { messageOf, TaplineError } from "../support/errors.ts";
import { pollSdlEvents, type Sdl, type SdlKeyEvent, type SdlWindow, type SdlWindowOptions } from "../support/sdl.ts";
import { whileBusy } from "../threads/sentry.ts";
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
  readonly maxSize?: Size | undefined;
}

const BLACK: Picture = { width: 1, height: 1, pixels: new Uint8Array([0, 0, 0, 255]) };
/** How often, and how many times, a new window is asked whether it covers the screen. Some never quite do. */
const COVER_CHECK_MS = 20;
const COVER_CHECKS = 40;

/** An SDL window, on a desktop or straight on a display. */
export class WindowVideo implements VideoOutput {
  readonly kind: "sdl" | "drm";
  readonly startsBlack: boolean;
  readonly #sdl: Sdl;
  readonly #setup: WindowSetup;
  readonly #host: VideoHost;
  readonly #window: SdlWindow;
  readonly #pacer = new FramePacer();
  // SDL's own flag is cleared by any maximize or restore event, even in full screen.
  #fullscreen: boolean;
  #state: "blank" | "showing" | "failing" = "blank";
  /** Resizes and exposures so far. */
  #changes = 0;

  constructor(sdl: Sdl, setup: WindowSetup, host: VideoHost) {
    this.kind = setup.kind;
    this.startsBlack = setup.window.fullscreen || setup.kind === "drm";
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
    this.#window.on("resize", () => this.#onChange());
    this.#window.on("expose", () => this.#onChange());
    this.#window.on("beforeClose", (event) => {
      event.prevent();
      host.onCommand("quit");
    });
    // Esc must work while a frame never ends.
    whileBusy.subscribe(pollSdlEvents);
    this.#paintBlack();
  }

  get rateToHold(): number | undefined {
    if (this.#setup.fixedSize || !this.#setup.window.vsync || this.#window.destroyed) return undefined;
    return Math.min(this.#window.display?.frequency || 60, 60);
  }

  get size(): Size {
    const { fixedSize, ratio, maxSize } = this.#setup;
    const size = fitSize(fixedSize ?? this.#area, ratio);
    const isTooLarge = maxSize && (size.width > maxSize.width || size.height > maxSize.height);
    return isTooLarge ? fitSize(maxSize, size.width / size.height) : size;
  }

  /**
   * Waits until a full-screen window has its final size and is black all over. The window manager takes a moment over
   * that, and warming up would hold back its events for seconds, with the window half made.
   */
  async coverScreen(): Promise<void> {
    for (let check = 0; check < COVER_CHECKS; check++) {
      const changes = this.#changes;
      await sleep(COVER_CHECK_MS);
      const { width = 0, height = 0 } = this.#window.display?.geometry ?? {};
      if (changes === this.#changes && this.#area.width >= width && this.#area.height >= height) break;
    }
    this.#paintBlack();
  }

  present(picture: Picture): Promise<void> {
    if (!this.#window.destroyed) this.#show(picture);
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

  #onChange(): void {
    this.#changes++;
    if (this.#state === "blank") this.#paintBlack();
    else this.#host.onCommand("redraw");
  }

  #paintBlack(): void {
    try {
      this.#render(BLACK);
    } catch {
      // The first real frame meets the same fault, and reports it.
    }
  }

  /** Only a first frame that fails is fatal. Later ones fail while a monitor or a graphics device is away. */
  #show(picture: Picture): void {
    try {
      this.#render(picture);
      this.#state = "showing";
    } catch (error) {
      const fault = `SDL could not show a ${picture.width}x${picture.height} frame (${messageOf(error)}).`;
      if (this.#state === "blank") throw new TaplineError(`${fault} Try a smaller size.`);
      if (this.#state === "showing") this.#host.report(`${fault} Playing on.`);
      this.#state = "failing";
      this.#host.onCommand("redraw");
    }
  }

  #render({ width, height, pixels }: Picture): void {
    const area = this.#area;
    const fits = Math.min(area.width - width, area.height - height) === 0;
    const shown = fits ? { width, height } : fitSize(area, width / height, Number.POSITIVE_INFINITY);
    const dstRect = { x: (area.width - shown.width) >> 1, y: (area.height - shown.height) >> 1, ...shown };
    const view = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
    this.#window.render(width, height, width * 4, "rgba32", view, { scaling: fits ? "nearest" : "linear", dstRect });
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
