import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Parser, Program } from "assemblyscript";
import type { Transform } from "assemblyscript/transform";
import { InputError } from "../../support/errors.ts";
import { packagePath } from "../../support/package-path.ts";
import { MAXIMUM_PAGES } from "../heap.ts";
import type { KernelLibrary } from "../kernel-types.ts";
import { compilerProblem, staticDataProblem } from "./kernel-problems.ts";
import { bindingsSource, entryPointsSource, readSignatures } from "./kernel-signatures.ts";
import { rotateLoops } from "./rotate-loops.ts";
import { noteSharedDeclarations, sharedDeclarationsSource } from "./shared-declarations.ts";

const ENTRY = "entry-points.ts";
/** Part of the cache key: raise it when the same sources would compile differently. */
const REVISION = 2;
const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd,threads", "--use", "abort="],
  ...["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", String(MAXIMUM_PAGES)],
];

/** Compiled kernels, as base64, by a hash of everything that went into them. */
export interface KernelCache {
  get(key: string): string | undefined;
  set(key: string, wasm: string): unknown;
}

export type CompileOptions = Pick<KernelLibrary, "authored" | "checksWrites">;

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
export async function compileKernel(
  file: string,
  name: string,
  cache: KernelCache,
  options: CompileOptions = {},
): Promise<CompiledKernel> {
  const sources = readWithImports(resolve(file), new Map());
  const signatures = readSignatures(readFileSync(file, "utf8"), file);
  const entry = entryPointsSource(signatures, `./${basename(file, ".ts")}`);
  const flags = options.checksWrites ? [...FLAGS, "--use", "CHECK_WRITES=1"] : FLAGS;
  const library = readLibrary();
  const key = createHash("sha256")
    .update(JSON.stringify([REVISION, flags, entry, [...sources.values()], [...library]]))
    .digest("hex");
  const wasm = cache.get(key) ?? (await runCompiler(file, entry, sources, library, flags));
  cache.set(key, wasm);
  const shared = sharedDeclarationsSource(new WebAssembly.Module(Buffer.from(wasm, "base64")));
  return { bindings: bindingsSource(signatures, { name, ...options, wasm }, shared), sources: [...sources.keys()] };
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
  flags: readonly string[],
): Promise<string> {
  const { default: asc } = await import("assemblyscript/asc");
  const compiler = await import("assemblyscript");
  let program: Program;
  let allocates = false;
  const transform = {
    afterParse({ sources }: Parser): void {
      for (const source of sources) rotateLoops(compiler, source);
    },
    afterInitialize(initialized: Program): void {
      program = initialized;
    },
    afterCompile(): void {
      noteSharedDeclarations(compiler, program, basename(file, ".ts"));
      // `new` takes memory where the data would end, which belongs to another kernel just as much.
      allocates = program.module.hasFunction("~lib/rt/stub/__alloc");
    },
  };
  Object.assign(asc.libraryFiles, Object.fromEntries(library));
  const folder = dirname(file);
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await asc.main([ENTRY, "--outFile", "out.wasm", "--noColors", ...flags], {
    readFile: (path) => (path === ENTRY ? entry : (sources.get(resolve(folder, path)) ?? null)),
    writeFile: (_, content) => {
      if (typeof content !== "string") wasm = content;
    },
    listFiles: () => [],
    transforms: [transform as Partial<Transform> as Transform],
  });
  if (error || !wasm) {
    const problem = compilerProblem(stderr.toString(), file, sources, library);
    // Data of over a page does not fit the memory that the compiler is told of.
    const tooLarge = /requires at least '\d+' pages/.test(stderr.toString());
    throw new InputError(tooLarge ? staticDataProblem(file, sources) : (problem ?? `${file}: ${error?.message}`));
  }
  if (allocates || hasStaticData(new WebAssembly.Module(new Uint8Array(wasm)))) {
    throw new InputError(staticDataProblem(file, sources));
  }
  return Buffer.from(wasm).toString("base64");
}

/** Whether starting the module writes to memory, which would overwrite another kernel's data. */
function hasStaticData(module: WebAssembly.Module): boolean {
  // Functions such as Math.random import what the pool does not give them.
  if (WebAssembly.Module.imports(module).some(({ kind }) => kind !== "memory")) return true;
  // Data of zeros shows only on memory that holds something else.
  return [0, 0xff].some((filler) => {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
    new Uint8Array(memory.buffer).fill(filler);
    new WebAssembly.Instance(module, { env: { memory } });
    return new Uint8Array(memory.buffer).some((byte) => byte !== filler);
  });
}
