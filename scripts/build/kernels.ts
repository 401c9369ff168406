import { existsSync, readFileSync } from "node:fs";
import { compileKernel, isKernelFile, type KernelCache } from "../../src/render/compiler/compile-kernel.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";
import { filesUnder, nameInPackage } from "./files.ts";

const cached = (key: string): string => packagePath("node_modules", ".cache", "tapline", key);
const cache: KernelCache = {
  get: (key) => (existsSync(cached(key)) && readFileSync(cached(key), "utf8")) || undefined,
  set: (key, wasm) => writeIfChanged(cached(key), wasm),
};

/** Writes a `.gen.ts` beside each kernel file. */
export async function buildKernels(): Promise<void> {
  for (const file of [...filesUnder("src"), ...filesUnder("modules")].filter(isKernelFile)) {
    const { bindings } = await compileKernel(file, nameInPackage(file), cache);
    writeIfChanged(file.replace(/\.as\.ts$/, ".gen.ts"), bindings);
  }
}
