import { Worker } from "node:worker_threads";
import { Emitter, type Subscribable } from "../support/event.ts";
import { packagePath } from "../support/package-path.ts";
import { BEAT_MILLISECONDS, Shared, VISIT } from "./sentry-protocol.ts";

/** What the sentry tells a main thread that has not returned to its event loop for a while. */
export interface Visit {
  /** When a signal asked the process to end, by `Date.now`. The main thread cannot hear of it until it is free. */
  readonly signalledAt: number | undefined;
}

const visits = new Emitter<Visit>();
const shared = new Float64Array(new SharedArrayBuffer(8 * Shared.count));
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
  let beats = 0;
  const timer = setInterval(() => shared.set([++beats], Shared.beats), BEAT_MILLISECONDS).unref();
  let exiting = false;
  process.prependListener("exit", () => {
    exiting = true;
  });
  const visit = (signalledAt: number | undefined): void => {
    if (!exiting) visits.emit({ signalledAt });
  };
  Object.defineProperty(globalThis, Symbol.for(VISIT), { value: visit });
  const execArgv = ["--expose-internals", "--no-warnings"];
  new Worker(packagePath("dist", "sentry.cjs"), { workerData: shared, execArgv })
    .on("error", () => clearInterval(timer))
    .unref();
}

/** Says when the running work will be stopped, or with 0 that it will not, so that no visit gets in the way. */
export function announceDeadline(time: number): void {
  shared[Shared.deadline] = time;
}
