import { createHash } from "node:crypto";
import { chmodSync, rmSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { codeCachePath, PROGRAM } from "../../src/cli/load-program.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";
import { binariesApart } from "./binaries-apart.ts";
import { filesUnder } from "./files.ts";

/** What is only a development dependency is bundled. The program can `require` the others, or `import()` them. */
const PACKAGES = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });

const COMMON = {
  absWorkingDir: packagePath(),
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  external: PACKAGES,
  write: false,
  logLevel: "warning",
} satisfies BuildOptions;

const MODULES = {
  index: "src/index.ts",
  rocket: "rocket/index.ts",
  "kernel-worker": "src/authors/kernel-worker.ts",
  "clip-thread": "src/clips/clip-thread.ts",
  "shader-driver": "src/shader/node/driver-main.ts",
  "shader-relay": "src/shader/node/relay-thread.ts",
};

/** Every start has the two threads, which are up sooner as CommonJS. The reader is required while settings resolve. */
const SCRIPTS = {
  worker: "src/threads/drawing-thread.ts",
  sentry: "src/threads/sentry-thread.ts",
  "shader-reader": "src/shader/reading/read-shader.ts",
};

/** Bundles dist/. A few files start much sooner than hundreds, and what is imported lazily runs only then. */
export async function buildBundle(): Promise<void> {
  const files = new Map<string, string | Uint8Array>();
  const [program, ...builds] = await Promise.all([
    buildProgram(files),
    build({ ...COMMON, entryPoints: { tapline: "src/cli/start.ts" }, format: "esm" }),
    build({ ...COMMON, entryPoints: SCRIPTS, outExtension: { ".js": ".cjs" } }),
    build({ ...COMMON, entryPoints: MODULES, format: "esm", splitting: true, chunkNames: "chunks/[name]-[hash]" }),
  ]);
  files.set(PROGRAM, program);
  for (const { path, contents } of builds.flatMap(({ outputFiles }) => outputFiles)) files.set(path, contents);
  for (const [path, contents] of files) writeIfChanged(path, contents);
  const cache = codeCachePath(program);
  for (const path of filesUnder("dist", "chunks")) if (!files.has(path) && path !== cache) rmSync(path);
  chmodSync(packagePath("dist", "tapline.js"), 0o755);
}

/** The text that `loadProgram` runs. */
async function buildProgram(files: Map<string, string | Uint8Array>): Promise<string> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/cli/main.ts"],
    format: "cjs",
    // Its ES modules shed what we do not use.
    alias: { yaml: packagePath("node_modules", "yaml", "browser", "index.js") },
    define: { "import.meta.url": "programUrl" },
    plugins: [binariesApart(files)],
  });
  const body = (outputFiles[0]?.text ?? "")
    .replace(/\bimport\(("([^"]+)")\)/g, (call, quoted: string, name: string) => {
      return PACKAGES.includes(name) || name.startsWith("node:") ? `importPackage(${quoted})` : call;
    })
    // Comments and regular expressions are all that esbuild leaves such letters in.
    .replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const hash = createHash("sha1").update(body).digest("hex").slice(0, 12);
  return `(function (require, importPackage, programUrl) { "use strict"; ${body}})\n// ${hash}`;
}
