import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { CompiledKernel } from "../render/compiler/compile-kernel.ts";
import { InputError } from "../support/errors.ts";
import { packagePath } from "../support/package-path.ts";
import { shownPath } from "./module-files.ts";

export interface KernelRequest {
  readonly file: string;
  /** The file as errors should name it. */
  readonly shown: string;
  readonly name: string;
  readonly checksWrites: boolean;
}

export interface StampedKernel extends CompiledKernel {
  /** A line to end the .gen.ts file, by which a later run knows that it need not compile again. */
  readonly stamp: string;
}

export type KernelReply = StampedKernel | { readonly problem: string };

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Compiles a kernel file on a thread of its own, so that the picture and the music go on meanwhile. */
export function compileKernelAside(file: string, name: string, checksWrites = false): Promise<StampedKernel> {
  const result = queue.then(() => ask({ file, name, checksWrites, shown: shownPath(file) }));
  queue = result.catch(() => {});
  return result;
}

async function ask(request: KernelRequest): Promise<StampedKernel> {
  worker ??= new Worker(packagePath("dist", "kernel-worker.js"), { execArgv: [] });
  const current = worker;
  current.ref();
  current.postMessage(request);
  const [reply] = (await once(current, "message").catch((error) => {
    worker = undefined;
    return [{ problem: `${request.shown}: the compiler stopped (${error}). Save the file again.` }];
  })) as [KernelReply];
  current.unref();
  if ("problem" in reply) throw new InputError(reply.problem);
  return reply;
}
