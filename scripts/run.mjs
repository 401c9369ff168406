// Runs a TypeScript file of this repository: node scripts/run.mjs FILE [ARGUMENTS]
// Only our own code is compiled. A loader hook would also rewrite the 14 MB of the kernel compiler, which takes seconds,
// and its thread would disturb the benches.
import { mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = new URL("../dist/", import.meta.url);
const compiled = new URL(`run-${process.pid}.mjs`, folder);
const [file] = process.argv.splice(2, 1);
// A program that starts itself again finds itself here.
process.argv[1] = fileURLToPath(compiled);
mkdirSync(folder, { recursive: true });
process.on("exit", () => rmSync(compiled, { force: true }));
await build({
  entryPoints: [file],
  outfile: process.argv[1],
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  logLevel: "error",
});
await import(compiled.href);
