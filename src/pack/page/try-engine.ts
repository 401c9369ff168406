import { createContext, runInContext } from "node:vm";
import type { PackedDemo } from "../../browser/packed-demo.ts";
import type { ThreadReply, ThreadRequest } from "../../browser/thread-messages.ts";
import { TaplineError } from "../../support/errors.ts";
import { needsNode } from "./bundle-engine.ts";

const NODE_GLOBAL = /\b(process|Buffer|global|setImmediate|__dirname|__filename) is not defined/;

/** Has a page's own engine draw every module of the demo, in a scope that has what a worker has and nothing of Node. */
export async function tryEngine(engine: string, demo: PackedDemo): Promise<void> {
  let deliver: (event: { data: ThreadRequest }) => void = () => {};
  let receive: (reply: ThreadReply) => void = () => {};
  const scope = createContext({
    ...{ atob, btoa, console, crypto, performance, queueMicrotask, setTimeout, clearTimeout, structuredClone },
    ...{ Blob, DecompressionStream, Response, TextDecoder, TextEncoder, URL },
    // The demo's arrays are made outside the scope, and must be instances of its classes.
    ...{ Uint8Array, Uint16Array, Uint32Array, Int16Array, Int32Array, Float32Array, Float64Array },
    addEventListener: (_: string, listener: typeof deliver) => {
      deliver = listener;
    },
    postMessage: (reply: ThreadReply) => receive(reply),
  });
  runInContext(engine, scope);
  for (const data of [{ type: "open", demo, checkpointBytes: 0 }, { type: "try" }] as const) {
    const { error, module } = await new Promise<ThreadReply>((resolve) => {
      receive = resolve;
      deliver({ data });
    });
    if (error === undefined) continue;
    const global = NODE_GLOBAL.exec(error)?.[1];
    if (global && module) throw needsNode(module, `it uses ${global}`);
    throw new TaplineError(
      `Cannot make a page: ${module ? `the module "${module}"` : "the demo"} fails in one: ${error}`,
    );
  }
}
