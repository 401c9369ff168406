import { parentPort } from "node:worker_threads";
import { compileKernel } from "../render/compiler/compile-kernel.ts";
import { messageOf } from "../support/errors.ts";
import type { KernelReply, KernelRequest } from "./kernel-compiler.ts";
import { readSource } from "./module-files.ts";

const MAXIMUM_CACHED = 64;
/** The least recently used come first. */
const cached = new Map<string, string>();

const stampOf = (key: string): string => `// Compiled from ${key}\n`;

/** The code in the .gen.ts that `edit` wrote, if that was made from the same sources. */
function writtenEarlier(file: string, key: string): string | undefined {
  const bindings = readSource(file.replace(/\.as\.ts$/, ".gen.ts"));
  return bindings?.endsWith(stampOf(key)) ? /wasm"?:\s*"([^"]+)"/.exec(bindings)?.[1] : undefined;
}

async function answer({ file, shown, name }: KernelRequest): Promise<KernelReply> {
  let stamp = "";
  try {
    const compiled = await compileKernel(shown, name, {
      get: (key) => cached.get(key) ?? writtenEarlier(file, key),
      set(key, wasm): void {
        stamp = stampOf(key);
        cached.delete(key);
        cached.set(key, wasm);
        for (const old of [...cached.keys()].slice(0, -MAXIMUM_CACHED)) cached.delete(old);
      },
    });
    return { ...compiled, stamp };
  } catch (error) {
    const problem = messageOf(error);
    return { problem: problem.includes(".ts") ? problem : `${shown}: ${problem}` };
  }
}

parentPort?.on("message", async (request: KernelRequest) => parentPort?.postMessage(await answer(request)));
