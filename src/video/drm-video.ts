import { accessSync, constants, existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import type { Size } from "../render/picture.ts";
import { InputError, messageOf, TaplineError } from "../support/errors.ts";
import { loadSdl } from "../support/sdl.ts";
import type { DrmOptions, VideoHost, VideoOutput } from "./video-output.ts";
import { WindowVideo } from "./window-video.ts";

const DEVICES = "/dev/dri";
const CONNECTORS = "/sys/class/drm";

/** Shows frames straight on a display through SDL's KMSDRM driver. It must be the first to load SDL. */
export function openDrmVideo(options: DrmOptions, host: VideoHost): VideoOutput {
  const mode = options.mode === undefined ? undefined : parseMode(options.mode);
  const card = findCard(options.dev);
  const index = options.connector === undefined ? 0 : connectorIndex(connectedConnectors(card), options.connector);
  process.env.SDL_VIDEODRIVER = "KMSDRM";
  process.env.SDL_KMSDRM_DEVICE_INDEX = card.slice("card".length);
  const sdl = loadSdl();
  const display = sdl.info.drivers.video.current === "KMSDRM" ? sdl.video.displays[index] : undefined;
  if (display === undefined) {
    throw new TaplineError(
      `SDL cannot drive ${card}; it needs a connected display and a console with no desktop on it`,
    );
  }
  // KMSDRM sets the mode nearest to the size of a window that is not full screen.
  const window = { title: host.title, display, ...mode, fullscreen: !mode, resizable: false, vsync: true };
  const { ratio, size, maxSize } = options;
  return new WindowVideo(sdl, { kind: "drm", window, ratio, fixedSize: size, maxSize }, host);
}

/** The place of a connector, given by name or by number, among the connected ones. */
export function connectorIndex(connected: readonly string[], connector: string): number {
  const index = /^\d+$/.test(connector)
    ? Number(connector)
    : connected.findIndex((name) => name.toLowerCase() === connector.toLowerCase());
  if (connected[index] !== undefined) return index;
  throw new InputError(`drm: no display is on connector "${connector}". Connected: ${connected.join(", ") || "none"}.`);
}

function parseMode(mode: string): Size {
  const match = /^([1-9]\d{0,3})x([1-9]\d{0,3})(@[\d.]+)?$/i.exec(mode);
  if (!match) throw new InputError(`drm: "${mode}" is not a mode. Write it like 1920x1080.`);
  return { width: Number(match[1]), height: Number(match[2]) };
}

function findCard(dev: string | undefined): string {
  const cards = listFolder(DEVICES).filter((name) => /^card\d+$/.test(name));
  const path = dev ?? join(DEVICES, cards.find((card) => connectedConnectors(card).length > 0) ?? cards[0] ?? "card0");
  if (!existsSync(path)) throw new TaplineError(`there is no DRM device at ${path}`);
  const card = basename(realpathSync(path));
  if (!cards.includes(card)) throw new InputError(`drm: ${path} is not a DRM device. Name one like /dev/dri/card0.`);
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
  } catch (error) {
    throw new TaplineError(`${messageOf(error)}; members of the video group may open it`);
  }
  return card;
}

/** In the kernel's order, which is the order of SDL's displays. */
function connectedConnectors(card: string): string[] {
  const read = (name: string, file: string): string => {
    const path = join(CONNECTORS, name, file);
    return existsSync(path) ? readFileSync(path, "utf8").trim() : "";
  };
  return listFolder(CONNECTORS)
    .filter((name) => name.startsWith(`${card}-`) && read(name, "status") === "connected")
    .sort((a, b) => Number(read(a, "connector_id")) - Number(read(b, "connector_id")))
    .map((name) => name.slice(card.length + 1));
}

function listFolder(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}
