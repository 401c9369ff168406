import { rmSync } from "node:fs";
import { build } from "esbuild";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";
import { filesUnder } from "./files.ts";
import { moduleFolders } from "./module-list.ts";

/**
 * Builds dist/browser/, from which `pack` makes a page. The engine and each module are entries of their own, so that a
 * page takes only those that it uses. Node's modules cannot be resolved here, which keeps them out of the engine.
 */
export async function buildBrowser(): Promise<void> {
  const common = { absWorkingDir: packagePath(), outdir: "dist/browser", bundle: true, target: "es2022" };
  const results = await Promise.all([
    build({
      ...{ ...common, write: false, splitting: true, format: "esm", chunkNames: "chunks/[hash]" },
      entryPoints: {
        thread: "src/browser/drawing-thread.ts",
        api: "src/index.ts",
        shaders: "src/shader/browser/page-shaders.ts",
        ...Object.fromEntries(moduleFolders().map((name) => [`modules/${name}`, `modules/${name}/index.ts`])),
      },
    }),
    build({
      ...{ ...common, write: false, minify: true },
      entryPoints: { page: "src/browser/page/main.ts", style: "src/browser/page/page.css" },
    }),
  ]);
  const files = new Map(results.flatMap(({ outputFiles }) => outputFiles.map((file) => [file.path, file.contents])));
  for (const [path, contents] of files) writeIfChanged(path, contents);
  for (const path of filesUnder("dist", "browser")) if (path.endsWith(".js") && !files.has(path)) rmSync(path);
}
