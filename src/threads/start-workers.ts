import { Worker } from "node:worker_threads";
import type { Helpers, ThreadSetup } from "../render/pool/protocol.ts";
import { packagePath } from "../support/package-path.ts";
import { compileFully } from "./v8-tuning.ts";

/** Starts Node workers. The main thread never waits for them: until they are up it runs every job itself. */
export function startWorkers(setups: readonly ThreadSetup[]): Helpers {
  const workers = setups.map((workerData) => {
    const worker = new Worker(packagePath("dist", "worker.cjs"), { workerData, execArgv: [] });
    worker.on("error", (error) => console.error(`A drawing thread stopped, so frames will be slower: ${error}`));
    worker.unref();
    return worker;
  });
  return {
    compile: compileFully,
    send(message): void {
      for (const worker of workers) worker.postMessage(message);
    },
    close(): void {
      for (const worker of workers) void worker.terminate();
    },
  };
}
