import { readFileSync } from "node:fs";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";

/** What the program and the pages hold copies of. */
const BUNDLED = ["commander", "yaml", "preact", "@fontsource/inter", "@fontsource/jetbrains-mono"];

/** Writes the licences that ask to go wherever dist/ does. */
export function buildLicenses(): void {
  const licenses = BUNDLED.map((name) => `${name}\n\n${readFileSync(packagePath("node_modules", name, "LICENSE"))}`);
  writeIfChanged(packagePath("dist", "licenses.txt"), licenses.join("\n\n"));
}
