import type { Size } from "../render/picture.ts";
import { InputError } from "../support/errors.ts";
import type { FrameRate } from "./frame-plan.ts";

export const QUALITIES = ["high", "draft"] as const;
export type Quality = (typeof QUALITIES)[number];

/** How the user wants a video's pictures encoded. */
export interface Encoding {
  readonly quality?: Quality | undefined;
  /** One of ffmpeg's encoders, and any options to give it in place of tapline's: `libx265,crf=20,preset=slow`. */
  readonly encoder?: string | undefined;
}

export interface VideoEncoder {
  readonly name: string;
  /** The pixel format of the frames to send to ffmpeg. */
  readonly input: "rgba" | "yuv420p";
  /** ffmpeg's arguments that turn those frames into the output's video stream. */
  readonly args: readonly string[];
}

/** The encoders that can aim at a constant quality on every machine. */
const TUNINGS: Readonly<Record<string, Record<Quality, string>>> = {
  libx264: { high: "preset=fast,crf=16", draft: "preset=ultrafast,crf=25" },
  libx265: { high: "preset=fast,crf=18", draft: "preset=ultrafast,crf=28" },
  "libvpx-vp9": {
    high: "crf=24,b=0,deadline=good,cpu-used=4,row-mt=1",
    draft: "crf=36,b=0,deadline=realtime,cpu-used=8,row-mt=1",
  },
  libsvtav1: { high: "preset=7,crf=24", draft: "preset=12,crf=38" },
};
/** The others get a bit rate, which every encoder and driver takes: 37 and 10 Mbit/s for 1080p at 60 fps. */
const BITS_PER_PIXEL: Record<Quality, number> = { high: 0.3, draft: 0.08 };
/** Left alone, ffmpeg converts with BT.601 and players decode HD with BT.709, which shifts every colour. */
const TO_BT709 = "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd";
const BT709_TAGS = ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709", "-color_range", "tv"];

export function videoEncoder(encoding: Encoding, usual: string, size: Size, fps: FrameRate): VideoEncoder {
  const { quality = "high", encoder = usual } = encoding;
  const [name = "", ...given] = encoder.split(",").map((part) => part.trim());
  if (!/^\w[\w-]*$/.test(name) || !given.every((option) => /^\w[\w-]*=./.test(option))) {
    throw new InputError(`--encoder ${encoder}: write a name and any options, such as libx265,crf=20,preset=slow.`);
  }
  const bitRate = (BITS_PER_PIXEL[quality] * size.width * size.height * fps.numerator) / fps.denominator;
  const options = given.length > 0 ? given : (TUNINGS[name]?.[quality] ?? `b=${Math.ceil(bitRate)}`).split(",");
  // VA-API takes only frames that are already on its device.
  const isVaapi = name.endsWith("_vaapi");
  // ffmpeg's conversion has the finer filter, but with the larger frames in the pipe it costs as much as a draft's encoding.
  const input = quality === "draft" ? "yuv420p" : "rgba";
  const filters = [
    ...(input === "rgba" ? [TO_BT709] : []),
    `format=${isVaapi || /_(qsv|mf)$/.test(name) ? "nv12" : "yuv420p"}`,
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
    "setsar=1",
    ...(isVaapi ? ["hwupload"] : []),
  ];
  return {
    name,
    input,
    args: [
      ...(isVaapi ? ["-init_hw_device", "vaapi=gpu", "-filter_hw_device", "gpu"] : []),
      ...["-vf", filters.join(","), "-c:v", name, ...BT709_TAGS],
      ...options.flatMap((option) => [`-${option.split("=")[0]}:v`, option.slice(option.indexOf("=") + 1)]),
    ],
  };
}

/** Stands for an encoding in a shard's label, since streams of two encodings cannot be joined. Undefined is the usual. */
export function describeEncoding({ quality = "high", encoder }: Encoding): string | undefined {
  if (encoder !== undefined) return `${quality} quality with ${encoder}`;
  return quality === "high" ? undefined : `${quality} quality`;
}
