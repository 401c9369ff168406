import { Worker } from "node:worker_threads";
import { messageOf } from "../../support/errors.ts";
import { FFMPEG, type FfmpegResult, QUIET } from "../ffmpeg.ts";

// Inline, so that it runs alike from the sources and from a bundle.
const RELAY = `
const { parentPort, workerData } = require("node:worker_threads");
const child = require("node:child_process").spawn(workerData.command, workerData.args, {
  stdio: ["pipe", "ignore", "pipe"],
  windowsHide: true,
});
let stderr = "";
child.stderr.setEncoding("utf8").on("data", (text) => (stderr = (stderr + text).slice(-4096)));
child.stdin.on("error", () => {});
child.on("error", (error) => (stderr += error.message));
child.on("close", (code, signal) => {
  parentPort.postMessage({ status: signal ?? code, stderr });
  parentPort.close();
});
parentPort.on("message", (message) => {
  if (message === "end") child.stdin.end();
  else if (message === "kill") child.kill("SIGKILL");
  else child.stdin.write(message, (error) => error || parentPort.postMessage("sent"));
});
`;

/**
 * Runs ffmpeg and feeds its input from a worker thread. A pipe takes a small part of a frame at each turn of the event
 * loop, and drawing blocks the main thread's loop: fed from there, ffmpeg would sit idle during every draw.
 */
export class FfmpegFeeder {
  /** Settles, without ever rejecting, once ffmpeg has exited. */
  readonly exited: Promise<FfmpegResult>;
  readonly #worker: Worker;
  #result: FfmpegResult | undefined;
  #onSent: ((result: FfmpegResult | undefined) => void) | undefined;

  constructor(args: readonly string[]) {
    const workerData = { command: FFMPEG, args: [...QUIET, ...args] };
    this.#worker = new Worker(RELAY, { eval: true, execArgv: [], workerData });
    this.exited = new Promise((done) => {
      const exit = (result: FfmpegResult): void => {
        this.#result = result;
        this.#onSent?.(result);
        done(result);
      };
      this.#worker.on("error", (error) => exit({ status: 1, stderr: messageOf(error) }));
      this.#worker.on("message", (message: "sent" | FfmpegResult) =>
        message === "sent" ? this.#onSent?.(undefined) : exit(message),
      );
    });
  }

  /** Sends shared bytes without a copy, one call at a time. It gives ffmpeg's result if ffmpeg exited before taking them. */
  async send(bytes: Uint8Array): Promise<FfmpegResult | undefined> {
    if (this.#result) return this.#result;
    this.#worker.postMessage(bytes);
    return new Promise((done) => (this.#onSent = done));
  }

  end(): void {
    this.#worker.postMessage("end");
  }

  kill(): void {
    this.#worker.postMessage("kill");
  }
}
