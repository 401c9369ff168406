import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { packagePath } from "../../src/support/package-path.ts";

const BINARY = /"(wasm|texels)":"([A-Za-z0-9+/=]+)"/g;

/**
 * Moves the kernels' code and the label font out of the bundle, where every start would parse them, into files that are
 * read on demand. They are half of the engine's bytes. `files` gets each file's path and text.
 */
export function binariesApart(files: Map<string, string | Uint8Array>): Plugin {
  const getter = (_: string, key: string, base64: string): string => {
    const name = `${createHash("sha1").update(base64).digest("hex").slice(0, 12)}.base64`;
    files.set(packagePath("dist", "chunks", name), base64);
    return `get ${key}() { return readBinary("${name}"); }`;
  };
  const header = `import { readBinary } from ${JSON.stringify(packagePath("src", "support", "read-binary.ts"))};`;
  return {
    name: "binaries-apart",
    setup(build): void {
      build.onLoad({ filter: /(kernel|font)\.gen\.ts$/ }, ({ path }) => {
        return { contents: header + readFileSync(path, "utf8").replace(BINARY, getter), loader: "ts" };
      });
    },
  };
}
