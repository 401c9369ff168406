import { TaplineError } from "../support/errors.ts";
import { type FfmpegResult, tryFfmpeg } from "../support/ffmpeg-process.ts";
import { writeError } from "./pending-file.ts";

/** Runs ffmpeg for its text, and says what to install where it is missing. */
export async function runFfmpeg(
  args: readonly string[],
  signal: AbortSignal,
): Promise<FfmpegResult & { readonly stdout: string }> {
  const result = await tryFfmpeg(args, signal);
  if (!result) throw new TaplineError(MISSING);
  return { ...result, stdout: result.stdout.toString() };
}

/** ffmpeg's own last words, on one line. */
export function complaintOf({ status, stderr }: FfmpegResult): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== "");
  const ending = typeof status === "string" ? `ended by ${status}` : `exit status ${status}`;
  return lines.slice(-3).join("; ") || ending;
}

/** ffmpeg 5 says these and then exits 0. Its other complaints, such as of a damaged frame of music, spoil no file. */
export function failedToWrite({ stderr }: FfmpegResult): boolean {
  return /Error writing trailer|Error closing file|av_interleaved_write_frame|No space left on device/.test(stderr);
}

export function ffmpegFailure(out: string, result: FfmpegResult): TaplineError {
  if (result.stderr.includes("No space left on device"))
    return writeError(out, Object.assign(new Error(), { code: "ENOSPC" }));
  return new TaplineError(`ffmpeg could not write ${out}: ${complaintOf(result)}`);
}

/** Fails, saying what to install, unless ffmpeg is there and has these encoders. */
export async function requireEncoders(names: readonly string[], signal: AbortSignal): Promise<void> {
  const result = await runFfmpeg(["-encoders"], signal);
  if (result.status !== 0) throw new TaplineError(`ffmpeg does not run (${complaintOf(result)}). ${INSTALL}`);
  const missing = names.filter((name) => !result.stdout.includes(` ${name} `));
  if (missing.length > 0) {
    throw new TaplineError(`This ffmpeg was built without ${missing.join(" and ")}. ${INSTALL}`);
  }
}

const INSTALL =
  "Install a full ffmpeg (Debian or Ubuntu: sudo apt install ffmpeg; macOS: brew install ffmpeg; " +
  "Windows: winget install ffmpeg), or use .y4m, .png or .rgba, which do not need it.";
const MISSING = `.mp4, .mkv and .webm need ffmpeg, which is not on the PATH. ${INSTALL}`;
