import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { atExit } from "./at-exit.ts";
import { errorCode, messageOf, TaplineError } from "./errors.ts";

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

/** The arguments that read a user's file. If it is a playlist, it cannot reach the network. */
export function localInput(path: string): string[] {
  return ["-protocol_whitelist", "file", "-i", fileUrl(path)];
}

/**
 * Runs ffmpeg to its end, or gives undefined where it is not installed. It has exited by the time the promise settles,
 * even on abort. `onOutput` takes its output as it comes, in place of `stdout`.
 */
export async function tryFfmpeg(
  args: readonly string[],
  signal?: AbortSignal,
  onOutput?: (bytes: Buffer) => void,
): Promise<(FfmpegResult & { readonly stdout: Buffer }) | undefined> {
  signal?.throwIfAborted();
  const child = spawn(FFMPEG, [...QUIET, ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    signal,
    killSignal: "SIGKILL",
    windowsHide: true,
  });
  child.on(
    "close",
    atExit(() => child.kill("SIGKILL")),
  );
  const chunks: Buffer[] = [];
  let stderr = "";
  let failure: unknown;
  child.stdout.on("data", onOutput ?? ((chunk: Buffer) => chunks.push(chunk)));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-4096)));
  child.on("error", (error) => (failure = error));
  const status = await new Promise<number | string>((done) => child.on("close", (code, by) => done(by ?? code ?? 1)));
  signal?.throwIfAborted();
  if (errorCode(failure) === "ENOENT") return undefined;
  if (failure) throw new TaplineError(`Cannot start ffmpeg: ${messageOf(failure)}`);
  return { status, stdout: Buffer.concat(chunks), stderr };
}
