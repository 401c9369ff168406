import { TaplineError } from "../support/errors.ts";

/** Calls back at Ctrl-C or a request to terminate, in place of dying. A second one kills as usual. */
export function onInterruption(listener: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, listener);
}

/** Aborts at an interruption, so that a half-written file can be removed first. */
export function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  onInterruption(() => controller.abort(new TaplineError("Interrupted before the output was complete.")));
  return controller.signal;
}
