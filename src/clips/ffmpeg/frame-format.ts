import type { ClipInfo, YuvCoding } from "../../module/clip.ts";

/** The shares of red and blue in the brightness, by the names that ffmpeg's `scale` has for the matrices. */
const MATRICES = {
  bt601: { red: 0.299, blue: 0.114 },
  bt709: { red: 0.2126, blue: 0.0722 },
  bt2020: { red: 0.2627, blue: 0.0593 },
  smpte240m: { red: 0.212, blue: 0.087 },
  fcc: { red: 0.3, blue: 0.11 },
};
const TAGGED_MATRICES: Readonly<Record<string, keyof typeof MATRICES>> = {
  ...{ bt470bg: "bt601", smpte170m: "bt601", bt709: "bt709", smpte240m: "smpte240m", fcc: "fcc" },
  ...{ bt2020nc: "bt2020", bt2020c: "bt2020" },
};
const HAS_ALPHA = /^(yuva|gbrap|ya\d|pal8|ayuv|vuya)|rgba|bgra|argb|abgr/;
const HAS_QUARTER_COLOR = /^(yuv[aj]?420p|nv12|nv21|p01)/;
/** Without these, the result depends on the processor. */
const EXACT = "flags=bicubic+accurate_rnd+full_chroma_int+bitexact";

export interface FrameFormat extends Pick<ClipInfo, "width" | "height" | "pixelAspect" | "yuv" | "hasAlpha"> {
  /** The filters that bring every frame into this format. */
  readonly filters: string;
  readonly isHighDynamicRange: boolean;
}

/**
 * The format in which to take a clip's frames, from what ffmpeg's `showinfo` logs of the first. The usual 4:2:0 is taken
 * as it is decoded: it is far smaller than RGBA, and our own conversion is the same on every machine.
 */
export function frameFormatOf(log: string): FrameFormat {
  const field = (name: string): string => new RegExp(`\\b${name}:(\\S+)`).exec(log)?.[1] ?? "";
  const [width = 0, height = 0] = field("s").split("x").map(Number);
  const [across = 0, down = 0] = field("sar").split("/").map(Number);
  const source = field("fmt");
  const hasAlpha = HAS_ALPHA.test(source);
  // Players guess the same where a clip does not say.
  const matrix = TAGGED_MATRICES[field("color_space")] ?? (width >= 1280 || height > 576 ? "bt709" : "bt601");
  const isFullRange = source.startsWith("yuvj") || field("color_range") === "pc";
  const yuv: YuvCoding | undefined = HAS_QUARTER_COLOR.test(source) ? { ...MATRICES[matrix], isFullRange } : undefined;
  const range = isFullRange ? "pc" : "tv";
  const colors = yuv ? `in_range=${range}:out_range=${range}` : `in_color_matrix=${matrix}`;
  const planes = source === "yuvj420p" ? source : hasAlpha ? "yuva420p" : "yuv420p";
  return {
    ...{ width, height, yuv, hasAlpha },
    pixelAspect: across > 0 && down > 0 ? across / down : 1,
    filters: `scale=${width}:${height}:${colors}:${EXACT},format=${yuv ? planes : "rgba"}`,
    isHighDynamicRange: ["smpte2084", "arib-std-b67"].includes(field("color_trc")),
  };
}
