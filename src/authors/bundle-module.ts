import { existsSync } from "node:fs";
import { basename, extname, relative, resolve, sep } from "node:path";
import { type BuildFailure, build, type Plugin } from "esbuild";
import { InputError, messageOf } from "../support/errors.ts";
import { writeIfChanged } from "../support/write-if-changed.ts";
import type { Bundle } from "./bundle.ts";
import { compileKernelAside } from "./kernel-compiler.ts";
import { WATCH_KERNELS } from "./misspelt-kernels.ts";
import { readSource, shownPath } from "./module-files.ts";

/** The text of each file that went into a bundle, by absolute path; undefined for one that was missing. */
export type Inputs = Map<string, string | undefined>;

export interface BundleOptions {
  /** Also write each kernel's .gen.ts, from which the author's editor learns its types. */
  readonly writeBindings?: boolean;
  /** Makes kernels trap where they write outside their band and their arrays. */
  readonly checkWrites?: boolean;
}

const BINDINGS = /(^|[/.])kernel\.gen(\.[jt]s)?$/;

/** Bundles a module file, filling `inputs` even when it fails. An InputError gives the file and the line. */
export async function bundleModule(
  file: string,
  folder: string,
  inputs: Inputs,
  options: BundleOptions,
): Promise<Bundle> {
  try {
    const { outputFiles } = await build({
      absWorkingDir: folder,
      entryPoints: [file],
      outfile: "bundle.js",
      bundle: true,
      write: false,
      format: "cjs",
      platform: "node",
      target: "node20",
      // See limit-async.ts for the first. The second turns `**` into a call of the portable `Math.pow`.
      supported: { "async-await": false, "exponent-operator": false },
      external: ["tapline"],
      preserveSymlinks: true,
      // A tsconfig.json that happens to lie above the demo must not change its pixels.
      tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      plugins: [sourcesPlugin(folder, inputs, options)],
    });
    const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "";
    return { code: textOf(".js"), map: textOf(".map") };
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (first?.detail instanceof InputError) throw first.detail;
    const place = first?.location
      ? `${shownPath(resolve(folder, first.location.file))}:${first.location.line}`
      : shownPath(file);
    const remedy = /^No matching export in .*kernel\.gen/.test(first?.text ?? "")
      ? ". Kernels are members of the default export; a constant or a record must be exported by the kernel file."
      : "";
    throw new InputError(`${place}: ${first?.text ?? messageOf(error)}${remedy}`);
  }
}

function sourcesPlugin(folder: string, inputs: Inputs, { writeBindings, checkWrites }: BundleOptions): Plugin {
  const read = (path: string): string | undefined => {
    if (!inputs.has(path)) inputs.set(path, readSource(path));
    return inputs.get(path);
  };
  return {
    name: "tapline",
    setup(bundler): void {
      bundler.onResolve({ filter: /\.as(\.ts)?$|^tapline\/kernel$/ }, ({ path }) => ({
        errors: [{ text: `"${path}" is AssemblyScript. A module imports its kernels from "./NAME.kernel.gen.ts".` }],
      }));
      bundler.onResolve({ filter: BINDINGS }, ({ path, resolveDir }) => {
        const bindings = resolve(resolveDir, path).replace(/(\.[jt]s)?$/, ".ts");
        if (existsSync(kernelFileOf(bindings))) return { path: bindings };
        return {
          errors: [{ text: `there is no ${shownPath(kernelFileOf(bindings))} to compile. Correct the import.` }],
        };
      });
      bundler.onLoad({ filter: BINDINGS }, async ({ path }) => {
        const file = kernelFileOf(path);
        read(file);
        const name = `${basename(folder)}/${relative(folder, file).replaceAll(sep, "/")}`;
        const compiled = await compileKernelAside(file, name, checkWrites);
        for (const source of compiled.sources) read(source);
        // A file that has this stamp already may hold more, which is worth keeping.
        if (writeBindings && !readSource(path)?.includes(compiled.stamp))
          saveBindings(path, compiled.bindings + compiled.stamp);
        // The picture need not wait for the code without checks, which later runs use.
        if (writeBindings && checkWrites) {
          compileKernelAside(file, name).then(
            (plain) => saveBindings(path, plain.bindings + compiled.stamp + plain.stamp),
            () => {},
          );
        }
        return { contents: compiled.bindings + WATCH_KERNELS, loader: "ts" };
      });
      bundler.onLoad({ filter: /.*/, namespace: "file" }, ({ path }) => {
        const contents = read(path);
        return [".ts", ".js", ".json"].includes(extname(path)) ? { contents, loader: "default" } : undefined;
      });
    },
  };
}

function saveBindings(path: string, text: string): void {
  try {
    writeIfChanged(path, text);
  } catch {
    // A read-only folder costs the editor its types, and nothing else.
  }
}

function kernelFileOf(bindings: string): string {
  return bindings.replace(/\.gen\.ts$/, ".as.ts");
}
