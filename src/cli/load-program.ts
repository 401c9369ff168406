import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { writeFileAtomically } from "../../rocket/write-file-atomically.ts";
import { packagePath } from "../support/package-path.ts";

/** The program's code, as a function of `require`, `importPackage` and `programUrl`. It is all ASCII. */
export const PROGRAM = packagePath("dist", "program.cjs");

/** The name holds all that the cache is made for, since V8 checks little more than its own version. */
export function codeCachePath(source: string): string {
  // The build ends the program with a comment that holds its hash.
  const hash = source.slice(source.lastIndexOf(" ") + 1);
  return packagePath("dist", "chunks", `${hash}-${process.version}-${process.platform}-${process.arch}.cache`);
}

/**
 * Runs the program, from its bytecode where that has been saved for this Node. Parsing and compiling would
 * be a third of the time to a first frame, and Node 20 can save neither for ES modules.
 */
export function loadProgram(): { readonly isCached: boolean; saveCache(): void } {
  const source = readFileSync(PROGRAM, "latin1");
  const cache = codeCachePath(source);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(source, { filename: PROGRAM, cachedData });
  const run = script.runInThisContext() as (...values: unknown[]) => void;
  // A script that comes from a cache cannot use `import()` itself.
  run(createRequire(PROGRAM), (name: string) => import(name), pathToFileURL(PROGRAM).href);
  return { isCached: cachedData !== undefined, saveCache: () => saveIfAllowed(cache, script.createCachedData()) };
}

function saveIfAllowed(path: string, bytes: Buffer): void {
  try {
    writeFileAtomically(path, bytes);
  } catch {
    // An installation that cannot be written only starts more slowly.
  }
}
