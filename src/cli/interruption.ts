import { closeSync, openSync, writeSync } from "node:fs";
import { devNull } from "node:os";
import { TaplineError } from "../support/errors.ts";
import { Emitter } from "../support/event.ts";
import { startSentry, whileBusy } from "../threads/sentry.ts";
import { ENDING_SIGNALS } from "../threads/sentry-protocol.ts";

/** How long a command has to wind down. After it the process exits, and only its `exit` listeners still run. */
const GRACE_MILLISECONDS = 600;

const interruptions = new Emitter();
let interruptedAt: number | undefined;
/** What it means for the running command to be cut short; undefined where that is its normal end. */
let failure: TaplineError | undefined;
let listening = false;

/** Calls back at Ctrl-C, a request to terminate or `interrupt`, in place of dying. The process ends within a second. */
export function onInterruption(listener: () => void): void {
  interruptions.subscribe(listener);
  if (listening) return;
  listening = true;
  for (const signal of ENDING_SIGNALS) process.on(signal, () => interrupt());
  whileBusy.subscribe(({ signalledAt }) => {
    if (signalledAt !== undefined) interrupt(signalledAt);
    if (interruptedAt === undefined || Date.now() - interruptedAt < GRACE_MILLISECONDS) return;
    process.on("exit", silenceStderr);
    leave();
  });
  startSentry();
}

/** Ends the command as Ctrl-C does. */
export function interrupt(at = Date.now()): void {
  if (interruptedAt !== undefined) return;
  interruptedAt = at;
  setTimeout(leave, at + GRACE_MILLISECONDS - Date.now()).unref();
  interruptions.emit();
}

/** Aborts at an interruption, so that a half-written file can be removed first. */
export function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  failure = new TaplineError("Interrupted before the output was complete.");
  onInterruption(() => controller.abort(failure));
  return controller.signal;
}

function leave(): never {
  if (failure) writeSync(process.stderr.fd, `${failure.message}\n`);
  process.exit(failure ? 1 : process.exitCode);
}

/** Node would tell the user that it is waiting for a debugger, which is only the sentry. */
function silenceStderr(): void {
  closeSync(process.stderr.fd);
  // This takes the same number. Left closed, it makes koffi deadlock as it unloads.
  openSync(devNull, "w");
}
