import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFailed, test } from "vitest";
import { documentOf, writeTracks } from "../../rocket/index.ts";
import { readTrackFiles } from "../../rocket/read-tracks.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { editDemo, listenToReports, RINGS, SCALE, SCENES, SPEED, storedIn } from "./keyed-demo.ts";

const WEIGHTS = {
  pageKey: 8,
  pageUnkey: 2,
  editorKey: 4,
  editorUnkey: 1,
  diskKey: 2,
  export: 2,
  save: 3,
  open: 1,
  disconnect: 1,
  kill: 2,
  resolve: 1,
};
const ACTIONS = Object.entries(WEIGHTS).flatMap(([name, weight]) =>
  Array<keyof typeof WEIGHTS>(weight).fill(name as never),
);

const anyStep = fc.record({
  action: fc.constantFrom(...ACTIONS),
  track: fc.constantFrom(SCALE, SPEED, RINGS),
  row: fc.nat(5),
  flag: fc.boolean(),
  /** The next step meets this one at once, on its way, or after the files have been written. */
  pause: fc.constantFrom(0, 0, 0, 3, 20, 130),
});

/** PROPERTY_RUNS=50 tries more, and PROPERTY_SEED others. */
const numRuns = Number(process.env.PROPERTY_RUNS ?? 3);
const seed = Number(process.env.PROPERTY_SEED ?? 1338);

test.each([
  ["base: keys\ndocument: demo.rocket\nexpose: keyed\n", "keys"],
  ["base: demo.rocket\n", "demo.rocket"],
  ["base: keys\n", "keys"],
])(
  "with %j, every acknowledged key is in the demo, gave way to a later edit, or is in a file named to the author",
  async (header, base) => {
    const said = listenToReports();
    let trace = "";
    // A time-out has no counterexample, and a race may not come again.
    onTestFailed(() => void process.stderr.write(`Seed ${seed}, steps ${trace}\n${said.join("\n")}\n`));
    const property = fc.asyncProperty(fc.array(anyStep, { minLength: 30, maxLength: 40 }), async (steps) => {
      said.length = 0;
      trace = JSON.stringify(steps);
      let folder = folderWith({ "demo.yaml": header + SCENES });
      const editor = await FakeEditor.start();
      let demo = await editDemo(folder, editor.port);
      /** Every key has a value of its own, by which it is found again. */
      const owed = new Map<number, { track: string; row: number }>();
      const supersede = (track: string, row?: number) => {
        for (const [value, key] of owed) if (key.track === track && (row ?? key.row) === key.row) owed.delete(value);
      };

      for (const [index, { action, track, row, flag, pause }] of steps.entries()) {
        const [value, document] = [index + 1, join(folder, "demo.rocket")];
        said.push(`-- ${value}: ${action} ${track} row ${row} ${flag}`);
        if (action === "pageKey" || action === "pageUnkey") {
          const reply = await (action === "pageKey"
            ? demo.key(track, row, value)
            : demo.ask({ type: "unkey", track, row }));
          if (reply.ok) supersede(track, row);
          if (reply.ok && action === "pageKey") owed.set(value, { track, row });
        } else if (action === "editorKey" || action === "editorUnkey") {
          // The editor replaces only a key that it has. One of the page's that it never saw is still owed.
          owed.delete(editor.tracks.get(track).keyAt(row)?.value ?? 0);
          if (action === "editorKey") editor.setKey(track, row, value);
          else editor.deleteKey(track, row);
        } else if (action === "diskKey") {
          const target = flag && header.includes("document") ? document : join(folder, base);
          const content = (await readTrackFiles(target)) ?? documentOf();
          content.tracks.get(track).set({ row, value, type: 0 });
          await writeTracks(target, content, { keepJournal: true });
          supersede(track, row);
        } else if (action === "export") {
          editor.export();
        } else if (action === "save") {
          await writeTracks(document, documentOf(editor.tracks.clone()), { keepJournal: true });
        } else if (action === "open") {
          const opened = (await readTrackFiles(document))?.tracks ?? [];
          for (const old of editor.tracks) for (const key of old.keys()) editor.deleteKey(old.name, key.row);
          for (const each of opened) for (const key of each.keys()) editor.setKey(each.name, key.row, key.value);
        } else if (action === "disconnect") {
          editor.disconnect();
        } else if (action === "resolve") {
          const reply = await demo.ask({ type: "resolve", track, keep: flag ? "page" : "editor" });
          if (reply.ok && !flag) supersede(track);
        } else {
          // The next run finds the files as they are at this instant, and nothing that this one goes on to do or say.
          const [left, heard] = [temporaryFolder(), said.length];
          cpSync(folder, left, { recursive: true, preserveTimestamps: true });
          await demo.stop();
          said.length = heard;
          await eventually(() => expect(editor.connected).toBe(false));
          folder = left;
          demo = await editDemo(folder, editor.port);
        }
        if (pause > 0) await sleep(pause);
      }

      await demo.stop();
      await editor.close();
      await (await editDemo(folder)).stop();
      const named = (said.join("\n").match(/\/\S+(backup|recovery)-\S+\.rocket/g) ?? []).filter(existsSync);
      const tables = await Promise.all([join(folder, base), ...named].map((path) => storedIn(path)));
      const isIn = (index: number, value: number, { track, row }: { track: string; row: number }) =>
        tables[index]?.[track]?.some((key) => key[0] === row && key[1] === value);
      const lost = [...owed].filter(([value, key]) => !tables.some((_, index) => isIn(index, value, key)));
      expect(lost, said.join("\n")).toEqual([]);
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  },
  numRuns * 60_000,
);
