import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { TaplineError } from "./errors.ts";
import { guardEvents, type NativeSdl } from "./sdl-events.ts";
import { explainSdlFailure } from "./sdl-remedy.ts";

// The part of @kmamal/sdl that tapline uses. The package is optional, so its own types may be absent.

export interface SdlDisplay {
  readonly name: string | null;
  readonly frequency: number;
  readonly geometry: { readonly width: number; readonly height: number };
  readonly usable: { readonly width: number; readonly height: number };
}

export interface SdlKeyEvent {
  readonly key: string | null;
  readonly repeat: number | boolean;
}

export interface SdlWindowOptions {
  readonly title: string;
  readonly width?: number;
  readonly height?: number;
  readonly display?: SdlDisplay;
  readonly fullscreen: boolean;
  readonly resizable: boolean;
  readonly vsync: boolean;
}

export interface SdlWindow {
  readonly pixelWidth: number;
  readonly pixelHeight: number;
  readonly display: SdlDisplay | undefined;
  readonly destroyed: boolean;
  on(type: "keyDown", listener: (event: SdlKeyEvent) => void): void;
  on(type: "beforeClose", listener: (event: { prevent(): void }) => void): void;
  on(type: "resize" | "expose", listener: () => void): void;
  setFullscreen(fullscreen: boolean): void;
  render(
    width: number,
    height: number,
    stride: number,
    format: "rgba32",
    pixels: Buffer,
    options: { scaling: "nearest" | "linear"; dstRect: { x: number; y: number; width: number; height: number } },
  ): void;
  destroy(): void;
}

export interface SdlPlayback {
  /** The bytes that the device has not taken yet. */
  readonly queued: number;
  readonly closed: boolean;
  enqueue(bytes: Buffer): void;
  clearQueue(): void;
  play(): void;
  close(): void;
}

export interface Sdl {
  readonly info: { readonly drivers: Record<"video" | "audio", { readonly current: string | null }> };
  readonly video: { readonly displays: readonly SdlDisplay[]; createWindow(options: SdlWindowOptions): SdlWindow };
  readonly mouse: { showCursor(show: boolean): void };
  readonly audio: {
    readonly devices: readonly { readonly type: "playback" | "recording" }[];
    openDevice(
      device: { type: "playback" },
      options: { channels: number; frequency: number; format: "s16sys"; buffered: number },
    ): SdlPlayback;
  };
}

/** With these variables SDL starts on any machine, and touches no display or sound server. */
export const HEADLESS_SDL = { SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };

let loaded: Sdl | undefined;

/** Loads SDL. The first call picks its video and audio drivers for good, from the environment. */
export function loadSdl(): Sdl {
  if (loaded) return loaded;
  // Windows would otherwise stretch and blur the window on a scaled monitor, and give false sizes.
  process.env.SDL_WINDOWS_DPI_AWARENESS ??= "permonitorv2";
  // SDL would turn Ctrl-C into an event of its own.
  process.env.SDL_NO_SIGNAL_HANDLERS ??= "1";
  // Wayland cannot be reached without one of these, and trying it prints an "error" that is none.
  const { XDG_RUNTIME_DIR, WAYLAND_DISPLAY, WAYLAND_SOCKET } = process.env;
  if (process.platform === "linux" && !XDG_RUNTIME_DIR && !WAYLAND_DISPLAY && !WAYLAND_SOCKET) {
    process.env.SDL_VIDEODRIVER ??= "x11,KMSDRM,offscreen,dummy";
  }
  let main: string | undefined;
  try {
    const require = createRequire(import.meta.url);
    main = require.resolve("@kmamal/sdl");
    guardEvents(require(join(dirname(main), "bindings.js")) as NativeSdl, console.error);
    loaded = require(main) as Sdl;
    return loaded;
  } catch (error) {
    throw new TaplineError(explainSdlFailure(error, main));
  }
}

/** Delivers SDL's waiting events at once, for when the event loop is held up. Does nothing where SDL is not loaded. */
export function pollSdlEvents(): void {
  // The binding does not export its poll, but this getter runs it.
  void loaded?.video.displays;
}
