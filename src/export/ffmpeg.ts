import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { errorCode, messageOf, TaplineError } from "../support/errors.ts";

export const FFMPEG = "ffmpeg";
export const QUIET: readonly string[] = ["-hide_banner", "-nostdin", "-loglevel", "error"];

export interface FfmpegResult {
  /** The exit status, or the signal that ended it. */
  readonly status: number | string;
  readonly stderr: string;
}

/** A path that ffmpeg cannot take for an option or a protocol, whatever characters it has. */
export function fileUrl(path: string): string {
  return `file:${resolve(path)}`;
}

/** Runs ffmpeg to its end. It has exited by the time the promise settles, even on abort. */
export async function runFfmpeg(
  args: readonly string[],
  signal: AbortSignal,
): Promise<FfmpegResult & { readonly stdout: string }> {
  signal.throwIfAborted();
  const child = spawn(FFMPEG, [...QUIET, ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    signal,
    killSignal: "SIGKILL",
    windowsHide: true,
  });
  let [stdout, stderr] = ["", ""];
  let failure: unknown;
  child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  child.on("error", (error) => (failure = error));
  const status = await new Promise<number | string>((done) => child.on("close", (code, by) => done(by ?? code ?? 1)));
  signal.throwIfAborted();
  if (errorCode(failure) === "ENOENT") throw new TaplineError(MISSING);
  if (failure) throw new TaplineError(`Cannot start ffmpeg: ${messageOf(failure)}`);
  return { status, stdout, stderr };
}

/** ffmpeg's own last words, on one line. */
export function complaintOf({ status, stderr }: FfmpegResult): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== "");
  const ending = typeof status === "string" ? `ended by ${status}` : `exit status ${status}`;
  return lines.slice(-3).join("; ") || ending;
}

export function ffmpegFailure(out: string, result: FfmpegResult): TaplineError {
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
