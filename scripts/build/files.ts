import { readdirSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { packagePath } from "../../src/support/package-path.ts";

/** Every file under a folder of the package, in order. */
export function filesUnder(...folder: string[]): string[] {
  const root = packagePath(...folder);
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .sort()
    .map((path) => join(root, path));
}

/** A path from the package's root, spelled the same on every system. */
export function nameInPackage(path: string): string {
  return relative(packagePath(), path).replaceAll(sep, "/");
}
