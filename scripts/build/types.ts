import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packagePath } from "../../src/support/package-path.ts";

/** Writes the declarations of `tapline` and `tapline/rocket`. */
export function buildTypes(): void {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  execFileSync(process.execPath, [join(typescript, "bin", "tsc"), "-p", packagePath("tsconfig.types.json")], {
    stdio: "inherit",
  });
}
