import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Parser } from "assemblyscript";
import type { Transform } from "assemblyscript/transform";
import { InputError } from "../../support/errors.ts";
import { packagePath } from "../../support/package-path.ts";
import { MAXIMUM_PAGES } from "../heap.ts";
import { bindingsSource, entryPointsSource, readSignatures } from "./kernel-signatures.ts";
import { rotateLoops } from "./rotate-loops.ts";

const ENTRY = "entry-points.ts";
/** Part of the cache key: raise it when the same sources would compile differently. */
const REVISION = 1;
const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd,threads", "--use", "abort="],
  ...["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", String(MAXIMUM_PAGES)],
];

/** Compiled kernels, as base64, by a hash of everything that went into them. */
export interface KernelCache {
  get(key: string): string | undefined;
  set(key: string, wasm: string): unknown;
}

export interface CompiledKernel {
  /** The content of the `.gen.ts` file that stands for the kernel file. */
  readonly bindings: string;
  /** The kernel file and those that it imports. */
  readonly sources: readonly string[];
}

/** Whether a file holds kernels: `kernel.as.ts` or `NAME.kernel.as.ts`. Other `.as.ts` files are their helpers. */
export function isKernelFile(path: string): boolean {
  return /(^|\.)kernel\.as\.ts$/.test(basename(path));
}

/** Compiles an AssemblyScript kernel file. `name` identifies it in messages and across reloads. */
export async function compileKernel(file: string, name: string, cache: KernelCache): Promise<CompiledKernel> {
  const sources = readWithImports(resolve(file), new Map());
  const signatures = readSignatures(readFileSync(file, "utf8"), file);
  const entry = entryPointsSource(signatures, `./${basename(file, ".ts")}`);
  const library = readLibrary();
  const key = createHash("sha256")
    .update(JSON.stringify([REVISION, FLAGS, entry, [...sources.values()], [...library]]))
    .digest("hex");
  const wasm = cache.get(key) ?? (await runCompiler(file, entry, sources, library));
  cache.set(key, wasm);
  return { bindings: bindingsSource(signatures, name, wasm), sources: [...sources.keys()] };
}

/** V8 does not inline across WebAssembly functions, and a call spills every vector register. */
function inlineEverything(source: string): string {
  return source.replace(/^\uFEFF/, "").replace(/^(export )?function /gm, "@inline $&");
}

function readWithImports(file: string, sources: Map<string, string>): Map<string, string> {
  if (sources.has(file) || !existsSync(file)) return sources;
  const source = inlineEverything(readFileSync(file, "utf8"));
  sources.set(file, source);
  for (const [, path] of source.matchAll(/from ["'](\.[^"']*)["']/g)) {
    readWithImports(resolve(dirname(file), `${path}.ts`), sources);
  }
  return sources;
}

/** The kernel library, by the names under which the compiler looks for its parts. */
function readLibrary(): Map<string, string> {
  const folder = packagePath("src", "render", "kernel");
  const special: Record<string, string> = { "operators.as.ts": "vector", "index.as.ts": "tapline/kernel/index" };
  return new Map(
    readdirSync(folder)
      .sort()
      .map((file) => [
        special[file] ?? `tapline/kernel/${basename(file, ".ts")}`,
        inlineEverything(readFileSync(join(folder, file), "utf8")),
      ]),
  );
}

async function runCompiler(
  file: string,
  entry: string,
  sources: ReadonlyMap<string, string>,
  library: ReadonlyMap<string, string>,
): Promise<string> {
  const { default: asc } = await import("assemblyscript/asc");
  const compiler = await import("assemblyscript");
  const rotation = {
    afterParse({ sources }: Parser): void {
      for (const source of sources) rotateLoops(compiler, source);
    },
  };
  Object.assign(asc.libraryFiles, Object.fromEntries(library));
  const folder = dirname(file);
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await asc.main([ENTRY, "--outFile", "out.wasm", "--noColors", ...FLAGS], {
    readFile: (path) => (path === ENTRY ? entry : (sources.get(resolve(folder, path)) ?? null)),
    writeFile: (_, content) => {
      if (typeof content !== "string") wasm = content;
    },
    listFiles: () => [],
    transforms: [rotation as Transform],
  });
  if (error || !wasm) throw new InputError(firstProblem(stderr.toString(), file) ?? `${file}: ${error?.message}`);
  if (hasStaticData(wasm)) {
    throw new InputError(
      `${file}: kernels share one memory, so they can have no static data: no strings, array literals, \`new\` or ` +
        'Math functions with tables. Use the functions of "tapline/kernel", or pass a table from the module.',
    );
  }
  return Buffer.from(wasm).toString("base64");
}

function firstProblem(output: string, file: string): string | undefined {
  const match = /ERROR \w+: (.*)[\s\S]*?in (.+)\((\d+),\d+\)/.exec(output);
  if (!match) return undefined;
  const [, problem, path = "", line] = match;
  const inOwnFile = path !== ENTRY && !path.startsWith("~lib");
  return `${inOwnFile ? `${join(dirname(file), path)}:${line}` : file}: ${problem}`;
}

/** Whether starting the module writes to memory, which would overwrite another kernel's data. */
function hasStaticData(wasm: Uint8Array): boolean {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(wasm)), { env: { memory } });
  return new Uint8Array(memory.buffer).some((byte) => byte !== 0);
}
