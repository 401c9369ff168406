import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { JobRunner } from "./job-runner.ts";
import { Control, type KernelMessage, SPINS_BEFORE_SLEEP, type ThreadSetup } from "./protocol.ts";

const setup = workerData as ThreadSetup;
const { control } = setup;

function receive(): KernelMessage | undefined {
  return parentPort ? receiveMessageOnPort(parentPort)?.message : undefined;
}

function waitForPhaseAfter(phase: number): void {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (Atomics.load(control, Control.phase) !== phase) return;
  Atomics.add(control, Control.sleepers, 1);
  Atomics.wait(control, Control.phase, phase);
  Atomics.sub(control, Control.sleepers, 1);
}

const runner = new JobRunner(setup, receive);
Atomics.add(control, Control.readyWorkers, 1);
for (;;) {
  const phase = Atomics.load(control, Control.phase);
  runner.drain();
  waitForPhaseAfter(phase);
}
