import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { TrackSet } from "../../rocket/track-set.ts";
import { KeySync } from "../../src/session/keys/key-sync.ts";
import { save } from "../rocket/helpers.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { storedIn } from "./keyed-demo.ts";

const KEY = { row: 2, value: 7, type: 0 } as const;

async function open() {
  const folder = temporaryFolder();
  const [base, document, said] = [join(folder, "keys"), join(folder, "demo.rocket"), [] as string[]];
  await save(base, { a: [[0, 1, 0]] });
  const tempo = () => ({ bpm: 120, rpb: 8 });
  const sync = await KeySync.open({ base, document, tempo, tracks: new TrackSet(), report: (line) => said.push(line) });
  await sync.now();
  sync.keys.editorConnected();
  sync.keys.takeFromEditor("a", [{ ...KEY, value: 3 }]);
  return { base, document, said, sync };
}

it("keeps a key that the page makes while an export waits for its turn", async () => {
  const { base, document, sync } = await open();
  sync.keys.takeFromEditor("a", []);
  const exported = sync.export(["a"]);
  sync.keys.edit([{ track: "a", removed: [], added: [KEY] }]);
  await exported;
  for (const path of [base, document]) expect(await storedIn(path)).toEqual({ a: [[2, 7, 0]] });
});

it("names the base's backup even where the document then cannot be written", async () => {
  const { said, sync } = await open();
  vi.spyOn(sync.keys.store.document!, "write").mockRejectedValue(new Error("saved just now"));
  await expect(sync.export(["a"])).rejects.toThrow();
  const backup = /The old keys are in (.*)\.$/.exec(said.at(-1) ?? "")?.[1] ?? "";
  expect(await storedIn(backup)).toEqual({ a: [[0, 1, 0]] });
});

it("leaves the writing to the next pause, unless another program has changed a file", async () => {
  const { base, sync } = await open();
  const write = vi.spyOn(sync.keys.store, "write");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  sync.edit([{ track: "b", removed: [], added: [KEY] }]);
  await sync.look();
  expect(write).not.toHaveBeenCalled();
  vi.useRealTimers();
  await save(base, { a: [[0, 1, 0]], c: [[4, 5, 0]] });
  await sync.look();
  expect(sync.keys.store.isBehind).toBe(false);
  expect(await storedIn(base)).toMatchObject({ b: [[2, 7, 0]], c: [[4, 5, 0]] });
});
