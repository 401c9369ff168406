import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { workerData } from "node:worker_threads";
import { errorCode, messageOf, TaplineError } from "../../support/errors.ts";
import { FFMPEG } from "../../support/ffmpeg-process.ts";
import type { ClipThreadData } from "../thread-messages.ts";
import type { DirectPipe } from "./direct-pipe.ts";

/** Frames are described at the level "info", and the tags tell errors from the rest. */
const TAGGED_LOG = ["-hide_banner", "-nostdin", "-nostats", "-loglevel", "repeat+level+info"];

export interface FfmpegRun {
  readonly output: Readable;
  /** Settles once all its output has been read, with ffmpeg's first error if it failed. Rejects where it cannot start. */
  readonly ended: Promise<string | undefined>;
  stop(): void;
}

/** The text of a line of the log that is an error. */
export function errorIn(line: string): string | undefined {
  return /^(?:\[[^\]]* @ [^\]]*\] )*\[(?:error|fatal)\] (?:file:.*: )?(.*?)\.?\s*$/.exec(line)?.[1];
}

/** Whether a line of the log is a warning or an error. The others may quote the clip's name and its tags. */
export function isComplaint(line: string): boolean {
  return /^(?:\[[^\]]* @ [^\]]*\] )*\[(?:warning|error|fatal)\] /.test(line);
}

/** Starts ffmpeg on the clip at `path`, from the clip thread. */
export function runFfmpeg(
  path: string,
  args: readonly string[],
  onLog: (line: string) => void,
  pipe?: DirectPipe,
): FfmpegRun {
  const child = spawn(FFMPEG, [...TAGGED_LOG, ...args], {
    stdio: ["ignore", pipe?.theirs ?? "pipe", "pipe"],
    env: { ...process.env, AV_LOG_FORCE_NOCOLOR: "1" },
    // Ctrl-C must reach tapline alone, or the end of ffmpeg would look like a broken clip.
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  enrol(child);
  pipe?.theirs.destroy();
  const output = pipe?.ours ?? (child.stdout as Readable);
  // A broken pipe shows as frames that are missing.
  const outputClosed = new Promise((resolve) => output.on("error", () => {}).on("close", resolve));
  let firstError: string | undefined;
  createInterface({ input: child.stderr as Readable }).on("line", (line) => {
    firstError ??= errorIn(line);
    onLog(line);
  });
  const ended = new Promise<string | undefined>((resolve, reject) => {
    child.on("error", (error) => reject(startFailure(path, error)));
    child.on("close", async (status, signal) => {
      await outputClosed;
      resolve(status === 0 ? undefined : (firstError ?? `it ended with ${signal ?? `status ${status}`}`));
    });
  });
  const stop = (): void => {
    child.kill("SIGKILL");
    output.destroy();
  };
  return { output, ended, stop };
}

/** Lists a process where the main thread finds it at exit. If tapline is killed outright, its broken pipe ends it. */
function enrol(child: ChildProcess): void {
  const { processIds } = workerData as ClipThreadData;
  const place = processIds.indexOf(0);
  if (place < 0 || child.pid === undefined) return;
  Atomics.store(processIds, place, child.pid);
  child.on("exit", () => Atomics.store(processIds, place, 0));
}

function startFailure(path: string, error: Error): TaplineError {
  if (errorCode(error) !== "ENOENT") return new TaplineError(`cannot start ffmpeg for ${path}: ${messageOf(error)}`);
  return new TaplineError(
    `${path} needs ffmpeg, which is not installed. Install it, or use a GIF or numbered pictures.`,
  );
}
