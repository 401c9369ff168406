import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { codeCachePath, PROGRAM } from "../../src/cli/load-program.ts";
import { packagePath } from "../../src/support/package-path.ts";

/** Saves the bytecode that drawing a demo's first frame needs. */
export function buildCodeCache(): void {
  if (existsSync(codeCachePath(readFileSync(PROGRAM, "latin1")))) return;
  const saver = ["scripts/run.mjs", "scripts/build/save-code-cache.ts"];
  const firstFrame = ["render", "demos/first-light", "--at=0", "--size=320x180", "--out=null"];
  execFileSync(process.execPath, [...saver, ...firstFrame], { cwd: packagePath(), stdio: "pipe" });
}
