import { build } from "esbuild";
import type { Module } from "../../module/define-module.ts";
import { TaplineError } from "../../support/errors.ts";
import { packagePath } from "../../support/package-path.ts";

/** An author's bundle holds all that it imports, but for "tapline" and Node's own modules. */
const NODE_IMPORT = /\brequire\("(?!tapline")((?:node:)?[\w/]+)"\)/;

export function needsNode(module: string, sign: string): TaplineError {
  const remedy = "Read its files with context.assets, or pack a .zip.";
  return new TaplineError(`Cannot make a page: the module "${module}" needs Node (${sign}). ${remedy}`);
}

/** The script of a page's drawing thread: the engine, with these modules and no others. */
export async function bundleEngine(all: readonly Module[], hasShaders = false): Promise<string> {
  // Each shader file makes a module of the same name.
  const modules = [...new Map(all.map((module) => [module.name, module])).values()];
  const imports = ['import { portableMath, serveFrames } from "./thread.js";', 'import * as api from "./api.js";'];
  const values = modules.map(({ name, authored }, index) => {
    if (!authored && name === "shader" && hasShaders) {
      imports.push('import { pageShaders } from "./shaders.js";');
      return "pageShaders(demo.shaders.sources)";
    }
    if (!authored) {
      imports.push(`import module${index} from "./modules/${name}.js";`);
      return `module${index}`;
    }
    const imported = NODE_IMPORT.exec(authored.code)?.[1];
    if (imported) throw needsNode(name, `it imports "${imported}"`);
    return `evaluate(function (module, exports, require, Math) {\n${authored.code}\n})`;
  });
  const contents = `${imports.join("\n")}
    function evaluate(run) {
      const [script, tapline] = [{ exports: {} }, { ...api }];
      run(script, script.exports, () => tapline, portableMath);
      return script.exports.default;
    }
    serveFrames({ ${modules.map(({ name }, index) => `"${name}": (demo) => ${values[index]}`).join(",\n")} });`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: packagePath("dist", "browser") },
    ...{ bundle: true, minify: true, write: false, format: "iife", logLevel: "silent" },
    banner: { js: '"use strict";' },
  });
  return outputFiles[0]?.text ?? "";
}
