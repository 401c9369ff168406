import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../support/package-path.ts";
import type { Helpers, ThreadSetup } from "./protocol.ts";

/** Starts Node workers. The main thread never waits for them: until they are up it runs every job itself. */
export function startWorkers(setups: readonly ThreadSetup[]): Helpers {
  const workers = setups.map((workerData) => {
    const worker = new Worker(packagePath("dist", "worker.js"), { workerData, execArgv: [] });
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

/**
 * V8's quick first compile runs SIMD several times slower, which would show as a stutter at each new scene. The flags
 * go back afterwards, since large modules such as the kernel compiler start far sooner with them.
 */
function compileFully(wasm: string): WebAssembly.Module {
  setFlagsFromString("--no-liftoff --no-wasm-lazy-compilation");
  try {
    return new WebAssembly.Module(Buffer.from(wasm, "base64"));
  } finally {
    setFlagsFromString("--liftoff --wasm-lazy-compilation");
  }
}
