// The process that holds the OpenGL context. Its second thread ends it when tapline has gone, even within a native call.
import { readSync, writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { InputError, messageOf } from "../../support/errors.ts";
import { ContextLost } from "../graphics.ts";
import { ShaderRenderer } from "../renderer/shader-renderer.ts";
import { EXCHANGE_DESCRIPTOR, type Reply, type Request } from "./driver-protocol.ts";

const WATCH_MILLISECONDS = 100;

let renderer: ShaderRenderer | undefined;
let scratch = new Uint8Array(0);

function answer({ method, values, sent, wanted }: Request): Reply {
  const length = sent ?? wanted ?? 0;
  if (scratch.length < length) scratch = new Uint8Array(length);
  const bytes = scratch.subarray(0, length);
  try {
    for (let at = 0; at < (sent ?? 0); ) at += readSync(EXCHANGE_DESCRIPTOR, bytes, at, length - at, at);
    const call = renderer?.[method] as (...values: unknown[]) => unknown;
    const result = call.call(renderer, ...values, ...(length > 0 ? [bytes] : []));
    for (let at = 0; at < (wanted ?? 0); ) at += writeSync(EXCHANGE_DESCRIPTOR, bytes, at, length - at, at);
    return { result };
  } catch (error) {
    const kind = error instanceof InputError ? "input" : error instanceof ContextLost ? "lost" : undefined;
    return { error: messageOf(error), kind };
  }
}

async function serve(): Promise<void> {
  // Ctrl-C reaches every process of a terminal, and it is for tapline to say when this one ends.
  process.on("SIGINT", () => {});
  new Worker(new URL(import.meta.url), { workerData: Number(process.argv[2]) }).unref();
  let absence: Reply | undefined;
  try {
    renderer = new ShaderRenderer((await import("./open-gl.ts")).openGl(), "#version 330 core");
  } catch (error) {
    absence = { error: messageOf(error), kind: "absent" };
  }
  process.on("message", (request: Request) => process.send?.(absence ?? answer(request)));
}

function watch(parent: number): void {
  setInterval(() => {
    if (process.ppid !== parent) process.kill(process.pid, "SIGKILL");
  }, WATCH_MILLISECONDS);
}

if (isMainThread) await serve();
else watch(workerData as number);
