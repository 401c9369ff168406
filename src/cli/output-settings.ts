import type { AudioOptions } from "../audio/music-clock.ts";
import { param } from "../module/param.ts";
import { MAXIMUM_SIDE } from "../render/canvas.ts";
import type { Size } from "../render/picture.ts";
import { createCatalog } from "../settings/catalog.ts";
import { resolveSettings } from "../settings/resolve.ts";
import { InputError } from "../support/errors.ts";
import { quoted } from "../support/nearest.ts";
import type { VideoOptions } from "../video/video-output.ts";

function sizeOf(text: string): Size {
  const [, width, height] = /^(\d+)[x×](\d+)$/i.exec(text.trim()) ?? [];
  return { width: Number(width), height: Number(height) };
}

function sizeProblem(text: string): string | undefined {
  const { width, height } = sizeOf(text);
  if (!(width > 0 && height > 0)) return `${quoted(text)} is not a size. Write WIDTHxHEIGHT, such as 1280x720.`;
  return Math.max(width, height) > MAXIMUM_SIDE
    ? `${text} is past the limit of ${MAXIMUM_SIDE} pixels a side.`
    : undefined;
}

export function parseSize(text: string, flag = "--size"): Size {
  const problem = sizeProblem(text);
  if (problem) throw new InputError(`${flag}: ${problem}`);
  return sizeOf(text);
}

/** Undefined for `full`; NaN for what is no ratio. */
function ratioOf(text: string): number | undefined {
  if (text.trim().toLowerCase() === "full") return undefined;
  const [, width, height] = /^([\d.]+):([\d.]+)$/.exec(text.trim()) ?? [];
  const ratio = Number(width) / Number(height);
  return ratio > 0 && Number.isFinite(ratio) ? ratio : Number.NaN;
}

const OPTIONAL_SIZE = { check: (text: string) => (text === "" ? undefined : sizeProblem(text)) };
const maxSize = param.text("The largest size to draw at; frames are scaled up to the screen", OPTIONAL_SIZE);

const common = {
  size: param.text("The picture's size, such as 1280x720; empty for the output's own", OPTIONAL_SIZE),
  ratio: param.text("The picture's shape, with bars around it", {
    default: "full",
    presets: ["full", "16:9", "4:3"],
    check: (text) =>
      Number.isNaN(ratioOf(text)) ? `${quoted(text)} is no ratio. Write full, or one such as 16:9.` : undefined,
  }),
};

export const videoOutputs = createCatalog(
  [
    {
      name: "sdl",
      description: "A window",
      params: {
        fullscreen: param.bool("Fill the screen", { default: false }),
        vsync: param.bool("Wait for the display", { default: true }),
        ...common,
        draw_size: param.text("The one size to draw at; frames are scaled to the window", OPTIONAL_SIZE),
        max_size: maxSize,
      },
    },
    {
      name: "drm",
      description: "The whole screen of a Linux console",
      params: {
        dev: param.text("The device, such as /dev/dri/card0"),
        connector: param.text("The connector, such as HDMI-A-1"),
        mode: param.text("The display mode, such as 1920x1080"),
        ...common,
        max_size: maxSize,
      },
    },
    {
      name: "web",
      description: "A page in a browser",
      params: {
        port: param.int("The page's port; 0 picks a free one", { default: 0, min: 0, max: 65535, tap: false }),
        ...common,
      },
    },
    {
      name: "mem",
      description: "No picture: frames are drawn and discarded",
      params: { fps: param.float("Frames a second; 0 is unpaced", { default: 0, min: 0, tap: false }), ...common },
    },
  ],
  "video output",
);

export const audioOutputs = createCatalog(
  [
    {
      name: "sdl",
      description: "The sound device",
      params: {
        frames: param.int("The buffer's size", {
          default: 1024,
          min: 1,
          max: 65536,
          tap: false,
          presets: [512, 1024, 2048],
        }),
      },
    },
    { name: "mem", description: "No sound", params: {} },
  ],
  "audio output",
);

export function parseVideo(settings: string | undefined): VideoOptions | undefined {
  if (settings === undefined) return undefined;
  const setup = resolveSettings(settings, videoOutputs, "/video");
  const { size, draw_size, max_size, ratio, ...rest } = setup.settings;
  return {
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== "")),
    kind: setup.schema.name,
    size: size ? sizeOf(size as string) : undefined,
    drawSize: draw_size ? sizeOf(draw_size as string) : undefined,
    maxSize: max_size ? sizeOf(max_size as string) : undefined,
    ratio: ratioOf(ratio as string),
  } as VideoOptions;
}

export function parseAudio(settings: string | undefined): AudioOptions | undefined {
  if (settings === undefined) return undefined;
  const setup = resolveSettings(settings, audioOutputs, "/audio");
  return { ...setup.settings, kind: setup.schema.name } as AudioOptions;
}
