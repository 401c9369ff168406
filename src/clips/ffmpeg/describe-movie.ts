import type { ClipInfo } from "../../module/clip.ts";
import { localInput } from "../../support/ffmpeg-process.ts";
import { checkFrameSize } from "../limits.ts";
import { frameFormatOf } from "./frame-format.ts";
import { type FrameList, listFrames, PICTURES, unreadable } from "./list-frames.ts";
import { runFfmpeg } from "./run-ffmpeg.ts";

/** Logs each frame as it is decoded. */
const SHOW_INFO = "showinfo=checksum=0";
/** Enough to see whether frames come out as their packets promise, B-frames included. */
const TRIAL_FRAMES = 6;
/** The option that stops ffmpeg from dropping and repeating frames, then its name before ffmpeg 5.1. */
const EVERY_FRAME = ["-fps_mode", "-vsync"];
/** Where the size of the frames changes, ffmpeg would make its filters anew, and they would count from 0 again. */
const KEEP_COUNTING = ["-reinit_filter", "0"];

/** A clip that ffmpeg decodes. */
export interface Movie extends Pick<FrameList, "tick" | "stamps" | "keys"> {
  readonly kind: "movie";
  readonly path: string;
  readonly info: ClipInfo;
  /** ffmpeg's arguments that open it and choose its frames. */
  readonly input: readonly string[];
  /** The filters that give a frame its stamp and log it, and those that bring it into the format of `info`. */
  readonly filters: { readonly stamp: string; readonly format: string };
}

/** The stamp of the frame that a line of the log announces. */
export function stampIn(line: string): number | undefined {
  const stamp = /^\[Parsed_showinfo.* n: *\d+ pts: *(\S+)/.exec(line)?.[1];
  return stamp === undefined ? undefined : Number(stamp);
}

/**
 * Finds every frame's time from the packets, which takes no decoding. Where the packets cannot be trusted, as in a bare
 * stream or an AVI with B-frames, the clip is decoded once, and its frames are known by counting from the start.
 */
export async function describeMovie(path: string, isPng: boolean): Promise<Movie> {
  // With a %d anywhere in its path, ffmpeg would take a PNG for numbered pictures.
  const file = [...(isPng && /%\d*d/.test(path) ? ["-f", "apng"] : []), ...localInput(path)];
  const packets = await listFrames(path, ["-copyts", ...file, ...PICTURES, "-c", "copy", "-copytb", "1"]);
  const { input, log } = await decodeOpening(path, [...packets.decoder, ...file]);
  const { filters, isHighDynamicRange, ...format } = frameFormatOf(log.join("\n"));
  checkFrameSize(path, format);
  const decoded = log.flatMap((line) => stampIn(line) ?? []);
  const canSeek = packets.isOrderly && decoded.every((stamp, index) => stamp === packets.stamps[index]);
  const frames = canSeek ? packets : await listFrames(path, [...input, "-enc_time_base", "1/90000", "-s", "16x16"]);
  const warnings = isHighDynamicRange
    ? [`${path}: its HDR is not tone-mapped, so it looks pale. Export it as SDR.`]
    : [];
  return {
    ...{ kind: "movie", path, tick: frames.tick },
    info: { ...format, ...timesOf(frames), isSequence: false, warnings },
    input: canSeek ? ["-copyts", ...input] : [...KEEP_COUNTING, ...input],
    stamps: canSeek ? frames.stamps : frames.stamps.map((_, index) => index),
    keys: canSeek ? frames.keys : new Float64Array(),
    filters: { stamp: canSeek ? SHOW_INFO : `setpts=N,${SHOW_INFO}`, format: filters },
  };
}

/** Decodes the first frames. Gives what was logged of them, and the arguments that this ffmpeg takes. */
async function decodeOpening(path: string, file: readonly string[]): Promise<{ input: string[]; log: string[] }> {
  let failure: string | undefined;
  for (const option of EVERY_FRAME) {
    const input = [...file, ...PICTURES, option, "passthrough"];
    const log: string[] = [];
    const output = ["-vf", SHOW_INFO, "-frames:v", `${TRIAL_FRAMES}`, "-f", "null", "-"];
    const run = runFfmpeg(path, ["-copyts", ...input, ...output], (line) => {
      if (line.startsWith("[Parsed_showinfo") && (log.length > 0 || stampIn(line) !== undefined)) log.push(line);
    });
    run.output.resume();
    failure = await run.ended;
    if (!failure && log.length > 0) return { input, log };
    if (!failure?.includes("Unrecognized option")) break;
  }
  throw unreadable(path, failure ?? "no frame can be decoded");
}

function timesOf({ tick, stamps, end }: FrameList): Pick<ClipInfo, "times" | "duration"> {
  const [first = 0, last = 0] = [stamps[0], stamps.at(-1)];
  const lastLength = end > last ? end - last : last - (stamps.at(-2) ?? last - 1);
  // Matroska rounds to milliseconds: at 30 frames a second, every third frame would come a frame late.
  const rounding = tick <= 0.001 ? tick / 2 : 0;
  return {
    times: stamps.map((stamp) => (stamp - first) * tick - rounding),
    duration: (last + lastLength - first) * tick,
  };
}
