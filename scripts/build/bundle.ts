import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";
import { filesUnder } from "./files.ts";

/** Bundles dist/. A few files start much sooner than hundreds, and what is imported lazily stays lazy. */
export async function buildBundle(): Promise<void> {
  const { outputFiles } = await build({
    absWorkingDir: packagePath(),
    entryPoints: {
      tapline: "src/cli/main.ts",
      index: "src/index.ts",
      rocket: "rocket/index.ts",
      "kernel-worker": "src/authors/kernel-worker.ts",
      worker: "src/threads/drawing-thread.ts",
      sentry: "src/threads/sentry-thread.ts",
      "clip-thread": "src/clips/clip-thread.ts",
      "shader-driver": "src/shader/node/driver-main.ts",
      "shader-relay": "src/shader/node/relay-thread.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    // What is only a development dependency is bundled: yaml and commander, whose many files every start would load.
    external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    // They are CommonJS, and require Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    platform: "node",
    format: "esm",
    target: "node20",
    write: false,
    logLevel: "warning",
  });
  // It is required at once, in the middle of resolving settings, which a bundle with shared chunks cannot be.
  const reader = await build({
    absWorkingDir: packagePath(),
    entryPoints: ["src/shader/reading/read-shader.ts"],
    outfile: "dist/shader-reader.cjs",
    bundle: true,
    platform: "node",
    target: "node20",
    write: false,
    logLevel: "warning",
  });
  for (const { path, contents } of [...outputFiles, ...reader.outputFiles]) writeIfChanged(path, contents);
  const current = new Set(outputFiles.map(({ path }) => path));
  for (const path of filesUnder("dist", "chunks")) if (!current.has(path)) rmSync(path);
  chmodSync(packagePath("dist", "tapline.js"), 0o755);
}
