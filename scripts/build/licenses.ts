import { readFileSync } from "node:fs";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";

/** The licences of what a packed page holds copies of, besides tapline. */
const IN_A_PAGE = [
  "@fontsource/inter/LICENSE",
  "@fontsource/jetbrains-mono/LICENSE",
  "fastest-levenshtein/LICENSE.md",
  "assemblyscript/NOTICE",
];
/** The licences of what the program and its pages hold copies of. */
const BUNDLED = [
  "commander/LICENSE",
  "yaml/LICENSE",
  "bidi-js/LICENSE.txt",
  "preact/LICENSE",
  "gifuct-js/LICENSE",
  "js-binary-schema-parser/LICENSE",
  "@clack/core/LICENSE",
  "@clack/prompts/LICENSE",
  "fast-string-truncated-width/license",
  "fast-string-width/license",
  "fast-wrap-ansi/LICENSE",
  "sisteransi/license",
  "chokidar/LICENSE",
  "readdirp/LICENSE",
  "htmlparser2/LICENSE",
  "entities/LICENSE",
  "domelementtype/LICENSE",
  "domutils/LICENSE",
  ...IN_A_PAGE,
];

/** Writes the licences that ask to go wherever dist/ does, and those that go into each packed page. */
export function buildLicenses(): void {
  const textOf = (file: string): string => `${file}\n\n${readFileSync(packagePath("node_modules", file))}`;
  writeIfChanged(packagePath("dist", "licenses.txt"), BUNDLED.map(textOf).join("\n\n"));
  const own = `tapline\n\n${readFileSync(packagePath("LICENSE"))}`;
  writeIfChanged(packagePath("dist", "page-licenses.txt"), [own, ...IN_A_PAGE.map(textOf)].join("\n\n"));
}
