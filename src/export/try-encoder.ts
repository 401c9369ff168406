import { join } from "node:path";
import type { Size } from "../render/picture.ts";
import { InputError, TaplineError } from "../support/errors.ts";
import { fileUrl } from "../support/ffmpeg-process.ts";
import { scratchFolder } from "../support/temporary.ts";
import { CONTAINERS } from "./containers.ts";
import { complaintOf, runFfmpeg } from "./ffmpeg.ts";
import { type FrameRate, formatFrameRate } from "./frame-plan.ts";
import type { VideoFormat } from "./output-format.ts";
import type { VideoEncoder } from "./video-encoder.ts";

export interface EncoderTrial {
  readonly format: VideoFormat;
  readonly size: Size;
  readonly fps: FrameRate;
  readonly signal: AbortSignal;
}

/** Of ffmpeg's hundred video encoders, those that are worth suggesting. */
const COMMON_CODEC = /26[45]|hevc|av1|vp9/;
/** Addresses, and the line that ends every such failure and guesses wrongly at its cause. */
const NOISE = /\[\S+ @ \w+\] |Error initializing output stream.*--.*/g;

/**
 * Fails unless an encoder that the user chose can write two such frames. ffmpeg lists a hardware encoder whether or not
 * the machine has the hardware, so only a trial tells.
 */
export async function tryEncoder(encoder: VideoEncoder, { format, size, fps, signal }: EncoderTrial): Promise<void> {
  const listing = await runFfmpeg(["-encoders"], signal);
  const names = [...listing.stdout.matchAll(/^ V\S{5} (\w\S*)/gm)].map(([, name]) => name as string);
  if (listing.status === 0 && !names.includes(encoder.name)) {
    const common = names.filter((name) => COMMON_CODEC.test(name)).join(", ");
    throw new InputError(
      `--encoder: this ffmpeg has no video encoder "${encoder.name}". ` +
        `\`ffmpeg -encoders\` lists those that it has${common ? `, among them ${common}` : ""}.`,
    );
  }
  const dimensions = `${size.width}x${size.height}`;
  const input = ["-f", "lavfi", "-i", `color=size=${dimensions}:rate=${formatFrameRate(fps)},format=${encoder.input}`];
  const folder = scratchFolder();
  try {
    const output = ["-frames:v", "2", ...CONTAINERS[format].muxer(fps), fileUrl(join(folder.path, "trial"))];
    const result = await runFfmpeg([...input, ...encoder.args, ...output], signal);
    if (result.status === 0) return;
    const cause = complaintOf({ ...result, stderr: result.stderr.replace(NOISE, "") });
    throw new TaplineError(
      `ffmpeg's ${encoder.name} cannot write a ${dimensions} .${format} on this machine (${cause}). ` +
        "A hardware encoder needs its device and driver, and .mkv takes the most codecs. Or leave out --encoder.",
    );
  } finally {
    folder.remove();
  }
}
