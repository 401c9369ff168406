import { rmSync } from "node:fs";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { resolveScene } from "../demo/demo.ts";
import type { Scenes } from "./module-tree.ts";

/** The scenes that an edit on disk is compared with. */
export interface Baseline {
  /** As they ran, with every record. */
  readonly running: Scenes;
  /** As the demo file had them. */
  readonly written: Scenes;
}

/** While moves are not recorded in a demo file, this file beside it lets other commands and later runs follow them. */
export function baselinePath(demoPath: string): string {
  return `${demoPath}.unrecorded`;
}

export function readBaseline(demoPath: string, catalog: Catalog): Baseline | undefined {
  const path = baselinePath(demoPath);
  const bytes = readLimitedFile(path);
  if (!bytes) return undefined;
  try {
    const texts = JSON.parse(bytes.toString()) as Record<keyof Baseline, Record<string, string>>;
    const resolved = (part: keyof Baseline): Scenes =>
      new Map(
        Object.entries(texts[part]).map(([slot, text]) => [Number(slot), resolveScene(text, Number(slot), catalog)]),
      );
    return { running: resolved("running"), written: resolved("written") };
  } catch (error) {
    const remedy = 'Delete it, and run "tapline check" to find the keys that have lost their module.';
    throw new InputError(`${path}: this note of moved modules cannot be read (${messageOf(error)}). ${remedy}`);
  }
}

/** Undefined removes the file. */
export function writeBaseline(demoPath: string, baseline: Baseline | undefined): void {
  const path = baselinePath(demoPath);
  if (!baseline) {
    rmSync(path, { force: true });
    return;
  }
  const printed = (scenes: Scenes): object =>
    Object.fromEntries([...scenes].map(([slot, setup]) => [slot, printSetup(setup)]));
  const bytes = Buffer.from(
    JSON.stringify({ running: printed(baseline.running), written: printed(baseline.written) }, null, 1),
  );
  if (!readLimitedFile(path)?.equals(bytes)) writeFileAtomically(path, bytes);
}
