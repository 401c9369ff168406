import { createInterface } from "node:readline";
import { InputError } from "../../support/errors.ts";
import { checkFrameCount, checkFrameSize, MAXIMUM_FRAMES } from "../limits.ts";
import { errorIn, runFfmpeg } from "./run-ffmpeg.ts";

/** The first video stream that is not an album cover. */
export const PICTURES = ["-map", "0:V:0"];
const KEY = 1;
/** An edit list cuts the frame out. */
const DISCARDED = 4;
const CUT_SHORT = /partial file|ended prematurely|Truncating packet|exceeds containing/i;
const RETIMED = /Non-monoton|Invalid DTS|Timestamps are unset/i;

export interface FrameList {
  /** The length in seconds of a tick, in which the rest is given. */
  readonly tick: number;
  /** When each frame is shown, in rising order. */
  readonly stamps: Float64Array;
  /** The stamps of the frames at which decoding can begin. */
  readonly keys: Float64Array;
  readonly end: number;
  /** False where the file has no stamps, or where they repeat or jump back. */
  readonly isOrderly: boolean;
  /** The decoder that the clip needs in place of ffmpeg's first choice, as arguments. */
  readonly decoder: readonly string[];
}

export function unreadable(path: string, cause: string): InputError {
  if (/matches no streams/.test(cause)) return new InputError(`${path} has no video in it. Choose another file.`);
  return new InputError(`${path} is damaged or is not a clip (${cause}). Export it again, as an MP4 for instance.`);
}

/** Lists what ffmpeg makes of a clip with some arguments: its packets if they copy the stream, else its frames. */
export async function listFrames(path: string, args: readonly string[]): Promise<FrameList> {
  const [stamps, keys]: [number[], number[]] = [[], []];
  const header = new Map<string, string>();
  let [end, isOrderly, hasAlphaLayer] = [Number.NEGATIVE_INFINITY, true, false];
  let cutShort: string | undefined;
  const run = runFfmpeg(path, [...args, "-frames:v", `${MAXIMUM_FRAMES + 1}`, "-f", "framecrc", "pipe:1"], (line) => {
    hasAlphaLayer ||= /alpha_mode\s*: 1/i.test(line);
    isOrderly &&= !RETIMED.test(line);
    cutShort ??= CUT_SHORT.exec(errorIn(line) ?? "")?.input;
  });
  createInterface({ input: run.output }).on("line", (line) => {
    const [, name, value = ""] = /^#(\w+)(?: 0)?: (.*)/.exec(line) ?? [];
    if (name) header.set(name, value);
    const [, , stamp, length = 0] = line.split(",").map(Number);
    const flags = Number(/F=(\w+)/.exec(line)?.[1] ?? KEY);
    if (line.startsWith("#") || stamp === undefined || flags & DISCARDED) return;
    stamps.push(stamp);
    if (flags & KEY) keys.push(stamp);
    end = Math.max(end, stamp + length);
  });
  const failure = await run.ended;
  if (failure) throw unreadable(path, failure);
  if (cutShort) throw unreadable(path, "it stops short");
  if (stamps.length === 0) throw unreadable(path, "it has no frames");
  checkFrameCount(path, stamps.length);
  const [width = 0, height = 0] = (header.get("dimensions") ?? "").split("x").map(Number);
  checkFrameSize(path, { width, height });
  const [over = 1, under = 1] = (header.get("tb") ?? "").split("/").map(Number);
  const sorted = Float64Array.from(stamps).sort();
  // ffmpeg's own decoders of these codecs pass over the alpha.
  const library = hasAlphaLayer && { vp8: "libvpx", vp9: "libvpx-vp9" }[header.get("codec_id") ?? ""];
  return {
    ...{ end, tick: over / under, stamps: sorted, keys: Float64Array.from(keys).sort() },
    isOrderly: isOrderly && sorted.every((stamp, index) => Number.isSafeInteger(stamp) && stamp !== sorted[index - 1]),
    decoder: library ? ["-c:v", library] : [],
  };
}
