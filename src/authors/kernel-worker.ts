import { parentPort } from "node:worker_threads";
import { compileKernel, type KernelCache } from "../render/compiler/compile-kernel.ts";
import { messageOf } from "../support/errors.ts";
import type { KernelReply, KernelRequest } from "./kernel-compiler.ts";
import { readSource } from "./module-files.ts";

const MAXIMUM_CACHED = 64;
/** The least recently used come first. */
const cached = new Map<string, string>();

const stampOf = (key: string): string => `// Compiled from ${key}\n`;
/** The code with checks follows it on the same line. */
const checkedStampOf = (key: string): string => `// With checked writes, from ${key}: `;

/** The code in the .gen.ts that `edit` wrote, if that was made from the same sources. */
function writtenEarlier(file: string, key: string): string | undefined {
  const bindings = readSource(file.replace(/\.as\.ts$/, ".gen.ts"));
  if (bindings?.endsWith(stampOf(key))) return /wasm"?:\s*"([^"]+)"/.exec(bindings)?.[1];
  return new RegExp(`^${checkedStampOf(key)}(\\S+)\n`, "m").exec(bindings ?? "")?.[1];
}

async function answer({ file, shown, name, checksWrites }: KernelRequest): Promise<KernelReply> {
  let stamp = "";
  try {
    const cache: KernelCache = {
      get: (key) => cached.get(key) ?? writtenEarlier(file, key),
      set(key, wasm): void {
        stamp = checksWrites ? `${checkedStampOf(key)}${wasm}\n` : stampOf(key);
        cached.delete(key);
        cached.set(key, wasm);
        for (const old of [...cached.keys()].slice(0, -MAXIMUM_CACHED)) cached.delete(old);
      },
    };
    const compiled = await compileKernel(shown, name, cache, { authored: true, checksWrites });
    return { ...compiled, stamp };
  } catch (error) {
    const problem = messageOf(error);
    return { problem: problem.includes(".ts") ? problem : `${shown}: ${problem}` };
  }
}

parentPort?.on("message", async (request: KernelRequest) => parentPort?.postMessage(await answer(request)));
