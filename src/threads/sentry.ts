import { Worker } from "node:worker_threads";
import { Emitter, type Subscribable } from "../support/event.ts";
import { packagePath } from "../support/package-path.ts";
import { BEAT_MILLISECONDS, VISIT } from "./sentry-protocol.ts";

/** What the sentry tells a main thread that has not returned to its event loop for a while. */
export interface Visit {
  /** When a signal asked the process to end, by `Date.now`. The main thread cannot hear of it until it is free. */
  readonly signalledAt: number | undefined;
}

const visits = new Emitter<Visit>();
let started = false;

/**
 * Raised on the main thread ten times a second while it is busy, as in a frame that never ends. Listeners run in the
 * middle of whatever it is doing, so they may look at input or end the process, and must change nothing else.
 */
export const whileBusy: Subscribable<Visit> = visits;

/** Starts the thread that raises `whileBusy`. Where this Node cannot run it, signals wait for the busy work to end. */
export function startSentry(): void {
  if (started) return;
  started = true;
  const beats = new Int32Array(new SharedArrayBuffer(4));
  const timer = setInterval(() => Atomics.add(beats, 0, 1), BEAT_MILLISECONDS).unref();
  let exiting = false;
  process.prependListener("exit", () => {
    exiting = true;
  });
  const visit = (signalledAt: number | undefined): void => {
    if (!exiting) visits.emit({ signalledAt });
  };
  Object.defineProperty(globalThis, Symbol.for(VISIT), { value: visit });
  const execArgv = ["--expose-internals", "--no-warnings"];
  new Worker(packagePath("dist", "sentry.js"), { workerData: beats, execArgv })
    .on("error", () => clearInterval(timer))
    .unref();
}
