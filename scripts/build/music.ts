import { existsSync, statSync, writeFileSync } from "node:fs";
import { renderMusic } from "../../demos/first-light/music/index.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { filesUnder } from "./files.ts";

/** Synthesizes the bundled demo's music, unless it is newer than its score. */
export function buildMusic(): void {
  const path = packagePath("demos", "first-light", "first-light.wav");
  const built = existsSync(path) ? statSync(path).mtimeMs : 0;
  const stale = filesUnder("demos", "first-light", "music").some((source) => statSync(source).mtimeMs > built);
  if (stale) writeFileSync(path, renderMusic());
}
