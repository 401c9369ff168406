import { readFileSync } from "node:fs";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";

/** The licences of what the program and the pages hold copies of. */
const BUNDLED = [
  "commander/LICENSE",
  "yaml/LICENSE",
  "bidi-js/LICENSE.txt",
  "preact/LICENSE",
  "@fontsource/inter/LICENSE",
  "@fontsource/jetbrains-mono/LICENSE",
  "fastest-levenshtein/LICENSE.md",
];

/** Writes the licences that ask to go wherever dist/ does. */
export function buildLicenses(): void {
  const licenses = BUNDLED.map((file) => `${file}\n\n${readFileSync(packagePath("node_modules", file))}`);
  writeIfChanged(packagePath("dist", "licenses.txt"), licenses.join("\n\n"));
}
