import { Worker } from "node:worker_threads";
import { atExit } from "../../support/at-exit.ts";
import { messageOf } from "../../support/errors.ts";
import type { FfmpegResult } from "../../support/ffmpeg-process.ts";

/** A program to start and write to, or this process's stdout, which must be a pipe or a socket. */
export type RelayTarget = { readonly command: string; readonly args: readonly string[] } | "stdout";

/** For stdout, the status is 0 or the code of the error that closed it. */
type RelayEnd = FfmpegResult;

// Inline, so that it runs alike from the sources and from a bundle.
const WORKER = `
const { parentPort, workerData: { target, pid } } = require("node:worker_threads");
let pipe, kill, stderr = "";
function exit(status) {
  parentPort.postMessage({ status, stderr });
  parentPort.close();
}
if (target === "stdout") {
  pipe = new (require("node:net").Socket)({ fd: 1, readable: false });
  pipe.on("close", () => exit(pipe.errored?.code ?? 0));
  kill = () => pipe.destroy();
} else {
  const options = { stdio: ["pipe", "ignore", "pipe"], windowsHide: true };
  const child = require("node:child_process").spawn(target.command, target.args, options);
  Atomics.store(pid, 0, child.pid ?? 0);
  child.on("exit", () => Atomics.store(pid, 0, 0));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr = (stderr + text).slice(-4096)));
  child.on("error", (error) => (stderr += error.message));
  child.on("close", (code, signal) => exit(signal ?? code));
  pipe = child.stdin;
  kill = () => child.kill("SIGKILL");
}
pipe.on("error", () => {});
parentPort.on("message", (message) => {
  if (message === "end") pipe.end();
  else if (message === "kill") kill();
  else pipe.write(message, (error) => error || parentPort.postMessage("sent"));
});
`;

/**
 * Feeds a pipe from a worker thread. A pipe takes a small part of a frame at each turn of the event loop, and drawing
 * blocks the main thread's loop: fed from there, the reader would sit idle during every draw. An abort kills the relay.
 */
export class PipeRelay {
  readonly #worker: Worker;
  readonly #ended: Promise<RelayEnd>;
  #end: RelayEnd | undefined;
  #onSent: ((end: RelayEnd | undefined) => void) | undefined;

  constructor(target: RelayTarget, signal: AbortSignal) {
    // The program's number while it runs. An exiting process cannot wait for the worker to kill it.
    const pid = new Int32Array(new SharedArrayBuffer(4));
    const forget = atExit(() => {
      const running = Atomics.load(pid, 0);
      if (running > 0) process.kill(running, "SIGKILL");
    });
    this.#worker = new Worker(WORKER, { eval: true, execArgv: [], workerData: { target, pid } });
    const kill = (): void => void this.kill();
    signal.addEventListener("abort", kill);
    this.#ended = new Promise((done) => {
      const exit = (end: RelayEnd): void => {
        signal.removeEventListener("abort", kill);
        forget();
        this.#end = end;
        this.#onSent?.(end);
        done(end);
      };
      this.#worker.on("error", (error) => exit({ status: 1, stderr: messageOf(error) }));
      this.#worker.on("message", (message: "sent" | RelayEnd) =>
        message === "sent" ? this.#onSent?.(undefined) : exit(message),
      );
    });
  }

  /** Sends shared bytes without a copy, one call at a time. If the reader left before taking them, it says how. */
  async send(bytes: Uint8Array): Promise<RelayEnd | undefined> {
    if (this.#end) return this.#end;
    this.#worker.postMessage(bytes);
    return new Promise((done) => (this.#onSent = done));
  }

  /** Closes the program's input and waits for it to exit. */
  end(): Promise<RelayEnd> {
    this.#worker.postMessage("end");
    return this.#ended;
  }

  /** Drops unsent bytes and kills the program, if it still runs. Stdout stays open. */
  kill(): Promise<RelayEnd> {
    this.#worker.postMessage("kill");
    return this.#ended;
  }
}
