import { join } from "node:path";
import { compileKernel } from "../../src/render/compiler/compile-kernel.ts";
import { MAXIMUM_PAGES } from "../../src/render/heap.ts";
import { folderWith } from "../support/demo-folder.ts";

/** A kernel file's exports on one page of memory, with no renderer. They read their arguments from an address. */
export async function bareKernel(source: string) {
  const cache = new Map<string, string>();
  await compileKernel(join(folderWith({ "kernel.as.ts": source }), "kernel.as.ts"), "bare", cache);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  const { instance } = await WebAssembly.instantiate(Buffer.from([...cache.values()][0]!, "base64"), {
    env: { memory },
  });
  return { memory, kernels: instance.exports as Record<string, (...values: number[]) => void> };
}
