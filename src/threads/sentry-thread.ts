// Watches the main thread's beats. When they stop, it breaks into that thread through the inspector, as a debugger would.
import { Session } from "node:inspector";
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import { BEAT_MILLISECONDS, ENDING_SIGNALS, VISIT } from "./sentry-protocol.ts";

const beats = workerData as Int32Array;
let signalledAt: number | undefined;
let lastBeat = -1;
let missedBeats = 0;

function listenForSignals(): void {
  // Node wires signals to the main thread alone, and has no public way to do it for another. Tried on Node 20 to 26.
  const internal = createRequire(import.meta.url)("internal/process/signal") as {
    startListeningIfSignal(signal: string): void;
  };
  for (const signal of ENDING_SIGNALS) {
    internal.startListeningIfSignal(signal);
    process.on(signal, () => {
      signalledAt ??= Date.now();
    });
  }
}

function visit(): void {
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression: `globalThis[Symbol.for("${VISIT}")](${signalledAt})` });
  session.disconnect();
}

listenForSignals();
setInterval(() => {
  const beat = Atomics.load(beats, 0);
  missedBeats = beat === lastBeat ? missedBeats + 1 : 0;
  lastBeat = beat;
  if (missedBeats >= 2) visit();
}, BEAT_MILLISECONDS);
