import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { JobRunner } from "../render/pool/job-runner.ts";
import type { KernelMessage, ThreadSetup } from "../render/pool/protocol.ts";

// This thread never returns to its event loop, so it takes its messages off the port itself.
function receive(): KernelMessage | undefined {
  return parentPort ? receiveMessageOnPort(parentPort)?.message : undefined;
}

new JobRunner(workerData as ThreadSetup, receive).helpForEver();
