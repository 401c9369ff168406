// Watches the main thread's beats. When they stop, it breaks into that thread through the inspector, as a debugger would.
import { Session } from "node:inspector";
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import { BEAT_MILLISECONDS, ENDING_SIGNALS, Shared, VISIT } from "./sentry-protocol.ts";

/** A stop that arrives during a visit ends only the visit. So there are none this close to a deadline. */
const QUIET_MILLISECONDS = 300;

const shared = workerData as Float64Array;
let signalledAt: number | undefined;
let lastBeat = -1;
let missedBeats = 0;

function listenForSignals(): void {
  // Node wires signals to the main thread alone, and has no public way to do it for another. Tried on Node 20 to 26.
  const internal = createRequire(process.execPath)("internal/process/signal") as {
    startListeningIfSignal(signal: string): void;
  };
  for (const signal of ENDING_SIGNALS) {
    internal.startListeningIfSignal(signal);
    process.on(signal, () => {
      signalledAt ??= Date.now();
    });
  }
}

function askMainThread(method: string, parameters?: object): void {
  const session = new Session();
  session.connectToMainThread();
  session.post(method, parameters);
  session.disconnect();
}

listenForSignals();
setInterval(() => {
  const beat = shared[Shared.beats] ?? 0;
  missedBeats = beat === lastBeat ? missedBeats + 1 : 0;
  lastBeat = beat;
  if (missedBeats < 2) return;
  const overdue = Date.now() - (shared[Shared.deadline] || Number.POSITIVE_INFINITY);
  if (overdue < -QUIET_MILLISECONDS) {
    askMainThread("Runtime.evaluate", { expression: `globalThis[Symbol.for("${VISIT}")](${signalledAt})` });
  } else if (overdue > 3 * QUIET_MILLISECONDS) {
    // A visit ran late and swallowed the stop after all.
    shared[Shared.deadline] = 0;
    askMainThread("Runtime.terminateExecution");
  }
}, BEAT_MILLISECONDS);
