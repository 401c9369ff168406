import type { Demo } from "../../rkt/demo/demo.ts";
import type { Scenes } from "../../rkt/follow/module-tree.ts";
import { writeRecords } from "../../rkt/follow/write-records.ts";
import { DemoStore } from "../../rkt/table/demo-store.ts";
import { InputError } from "../../support/errors.ts";

/** Prepares to give a demo's file the records and refs of `scenes`. Gives the write, or undefined if none is needed. */
export function prepareRecords({ file, scenes: written }: Demo, scenes: Scenes): (() => void) | undefined {
  if (!file) return undefined;
  const store = new DemoStore(file.path);
  const before = store.read();
  let after = before;
  for (const [slot, setup] of written) {
    const text = file.scenes.get(slot)?.text ?? "";
    if (before.file.scenes.get(slot)?.text !== text) {
      throw new InputError(`${file.path} was saved by another program just now. Try again.`);
    }
    const recorded = writeRecords(text, setup, scenes.get(slot) ?? setup);
    if (recorded !== text) after = store.withScene(after, slot, recorded);
  }
  return after === before ? undefined : () => store.write(after, before);
}
