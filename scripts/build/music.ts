import { existsSync, statSync, writeFileSync } from "node:fs";
import { renderMusic as firstLight } from "../../demos/first-light/music/index.ts";
import { renderMusic as umbra } from "../../demos/umbra/music/index.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { filesUnder } from "./files.ts";

/** Synthesizes each bundled demo's music, unless it is newer than its score and the synthesizer. */
export function buildMusic(): void {
  for (const [demo, render] of Object.entries({ "first-light": firstLight, umbra })) {
    const path = packagePath("demos", demo, `${demo}.wav`);
    const built = existsSync(path) ? statSync(path).mtimeMs : 0;
    const sources = [...filesUnder("demos", demo, "music"), ...filesUnder("demos", "synth")];
    if (sources.some((source) => statSync(source).mtimeMs > built)) writeFileSync(path, render());
  }
}
