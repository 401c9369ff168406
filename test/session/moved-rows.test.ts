import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { formatDocument } from "../../rocket/format-document.ts";
import { documentOf, readTracks } from "../../rocket/index.ts";
import { folderWith } from "../support/demo-folder.ts";
import { tapline } from "../support/tapline.ts";
import { editDemo, listenToReports, SCENES } from "./keyed-demo.ts";

function demoWith(header: string): string {
  const document = { ...documentOf(), loopmarks: [4, 24] };
  document.tracks.get("/scene").set({ row: 16, value: 1, type: 0 });
  return folderWith({
    "demo.yaml": `${header}\nbpm: {0: 120, 16: 90, 32: 150} # mine\n${SCENES}`,
    "demo.rocket": formatDocument(document),
  });
}

async function stateOf(folder: string): Promise<string> {
  const { tracks, loopmarks } = (await readTracks(join(folder, "demo.rocket")))!;
  const bpm = /bpm: (.*) # mine/.exec(readFileSync(join(folder, "demo.yaml"), "utf8"))?.[1];
  expect([...tracks].filter(({ size }) => size > 0).map(({ name }) => name)).toEqual(["/scene"]);
  return `${bpm} cut ${tracks.get("/scene").keys()[0]?.row} loop ${loopmarks.toSorted((a, b) => a - b)}`;
}

it.each(["base: demo.rocket", "base: keys\ndocument: demo.rocket"])(
  "with %j, rows take tempo changes and loop marks along, in one step of history",
  async (header) => {
    listenToReports();
    const folder = demoWith(header);
    const before = await stateOf(folder);
    const { ask, session, stop } = await editDemo(folder);
    const insert = { type: "insert-rows", row: 8, rows: 4 };
    expect(await ask({ type: "batch", edits: [insert, insert] })).toMatchObject({ ok: true });
    expect(await stateOf(folder)).toBe("{0: 120, 24: 90, 40: 150} cut 24 loop 4,32");
    expect(session.sequencer.tempo.changes?.[0]?.row).toBe(24);
    await session.reloadKeys();
    await ask({ type: "undo" });
    expect([await stateOf(folder), session.can("undo")]).toEqual([before, false]);
    await ask({ type: "remove-rows", row: 0, rows: 20 });
    await stop();
    expect(await stateOf(folder)).toBe("{0: 90, 12: 150} cut 0 loop 0,4");
  },
);

it("tracks shift moves a demo's tempo changes, but not in a dry run", async () => {
  const cwd = demoWith("base: demo.rocket");
  const before = await stateOf(cwd);
  expect((await tapline(["tracks", "shift", ".", "8", "8", "--dry-run"], { cwd })).stdout).toMatch(/tempo changes/);
  expect(await stateOf(cwd)).toBe(before);
  await tapline(["tracks", "shift", ".", "8", "8"], { cwd });
  expect(await stateOf(cwd)).toBe("{0: 120, 24: 90, 40: 150} cut 24 loop 4,32");
});
