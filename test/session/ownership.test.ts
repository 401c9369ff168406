import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { documentOf, readTracks, writeTracks } from "../../rocket/index.ts";
import { findOtherKeys } from "../../src/rkt/check/other-keys.ts";
import { save, snapshotsIn } from "../rocket/helpers.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, type KeyTable, tracksOf } from "../support/fake-editor.ts";
import { editDemo, listenToReports, RINGS, SCALE, SCENES, SPEED, storedIn } from "./keyed-demo.ts";

const THEIRS = { [SCALE]: [[0, 1, 0]] } as const;
const LAYOUTS = [
  ["a base and a document", "base: keys\ndocument: demo.rocket\n", "keys"],
  ["a document as the base", "base: demo.rocket\n", "demo.rocket"],
] as const;

describe.each(LAYOUTS)("with %s", (_, header, base) => {
  async function open(more = "") {
    const said = listenToReports();
    const folder = folderWith({ "demo.yaml": header + more + SCENES });
    const document = join(folder, "demo.rocket");
    for (const path of [join(folder, base), document]) await save(path, THEIRS);
    const editor = await FakeEditor.start({ keys: THEIRS });
    const connect = async () => {
      const demo = await editDemo(folder, editor.port);
      await eventually(() => expect(demo.keys.ownerOf(SCALE)).toBe("editor"));
      return demo;
    };
    const says = (pattern: RegExp) => eventually(() => expect(said.join("\n")).toMatch(pattern));
    return {
      ...{ folder, document, editor, connect, said, says, demo: await connect() },
      /** The editor's Save, which knows nothing of the journal. */
      saveInEditor: (bookmarks: number[] = []) =>
        writeTracks(document, { ...documentOf(editor.tracks), bookmarks }, { keepJournal: true }),
      exportNow: async () => {
        said.length = 0;
        editor.export();
        await says(/Exported/);
      },
      holds: (table: KeyTable) =>
        eventually(async () => {
          expect([await storedIn(folder, base), await storedIn(document)]).toEqual([table, table]);
        }),
    };
  }

  it("the editor's tracks are its own, and the page's outlast exports, Saves, reconnects and restarts", async () => {
    const { demo, editor, connect, exportNow, saveInEditor, holds, says, document } = await open();
    expect(await demo.key(SCALE, 4, 2)).toMatchObject({ error: expect.stringMatching(/in the connected editor/) });
    expect(await demo.ask({ type: "insert-rows", row: 0, rows: 1 })).toMatchObject({ ok: false });
    await demo.key(SPEED, 4, 2);
    await demo.ask({ type: "mark", row: 32 });
    editor.setKey(SCALE, 0, 3);
    await exportNow();
    await holds({ [SCALE]: [[0, 3, 0]], [SPEED]: [[4, 2, 0]] });
    editor.setKey(SCALE, 0, 4);
    await saveInEditor([8]);
    await says(/saved without the latest keys of \S+speed/);
    await holds({ [SCALE]: [[0, 4, 0]], [SPEED]: [[4, 2, 0]] });
    expect((await readTracks(document))?.bookmarks).toEqual([8, 32]);
    editor.disconnect();
    await eventually(() => expect(editor.connections).toBe(2));
    await demo.stop();
    editor.setKey(SCALE, 0, 5);
    await saveInEditor();
    const all = { [SCALE]: [[0, 5, 0]], [SPEED]: [[4, 2, 0]] } as const;
    const next = await connect();
    await holds(all);
    await exportNow();
    await holds(all);
    expect(next.playing()).toEqual(all);
  });

  it("a key from the page backs up the stored keys that an editor had dropped without exporting", async () => {
    const { demo, editor, holds, said } = await open();
    editor.deleteKey(SCALE, 0);
    await eventually(() => expect(demo.keys.ownerOf(SCALE)).toBe("page"));
    await demo.key(SCALE, 4, 2);
    await holds({ [SCALE]: [[4, 2, 0]] });
    const backups = said.join("\n").match(/\S+backup-\S+\.rocket/g) ?? [];
    expect(await Promise.all(backups.map((path) => storedIn(path)))).toEqual([THEIRS]);
  });

  it("a track passes to the editor that opens it, though the editor rounds its values", async () => {
    const { demo, editor } = await open();
    await demo.key(SPEED, 4, 1 / 3);
    await editor.waitForRequests(SPEED);
    editor.setKey(SPEED, 4, 0.333333);
    await eventually(() => expect([demo.keys.ownerOf(SPEED), demo.keys.conflicts.size]).toEqual(["editor", 0]));
  });

  it.each(["page", "editor"] as const)("where both changed a track, nothing goes until %s is picked", async (keep) => {
    const { folder, demo, editor, connect, exportNow, saveInEditor, says, holds } = await open();
    await demo.key(SPEED, 4, 2);
    editor.setKey(SPEED, 8, 3);
    await says(/Conflict: .*speed/);
    expect(await demo.key(SPEED, 5, 2)).toMatchObject({ error: expect.stringMatching(/Pick/) });
    await exportNow();
    await says(/left some tracks out/);
    expect((await storedIn(folder, base))[SPEED]).toEqual([[4, 2, 0]]);
    await saveInEditor();
    await demo.stop();
    const warnings = await findOtherKeys({ ...demo.session.demo, scenes: new Map() }, demo.keys.store.tracks);
    expect(warnings).toContainEqual(expect.stringMatching(/Both the page and the editor have changed "\S+speed"/));
    const next = await connect();
    await eventually(() => expect([...next.keys.conflicts.keys()]).toEqual([SPEED]));
    await next.ask({ type: "resolve", track: SPEED, keep });
    await exportNow();
    const kept: KeyTable = { ...THEIRS, [SPEED]: [keep === "page" ? [4, 2, 0] : [8, 3, 0]] };
    await holds(kept);
    expect([next.playing(), next.keys.ownerOf(SPEED)]).toEqual([kept, keep]);
    const backups = await Promise.all(snapshotsIn(folder, "backup").map((path) => storedIn(path)));
    expect(backups.map((table) => table[SPEED])).toContainEqual([keep === "page" ? [8, 3, 0] : [4, 2, 0]]);
  });

  it("an editor that comes back with older keys does not take the page's away", async () => {
    const { demo, editor, says, holds, said } = await open();
    await editor.close();
    await eventually(() => expect(demo.keys.ownerOf(SCALE)).toBe("page"));
    await demo.key(SCALE, 8, 2);
    const stale = await FakeEditor.start({ port: editor.port, keys: THEIRS });
    await says(/editor has older keys for \S+scale/);
    said.length = 0;
    stale.export();
    await says(/Exported/);
    await holds({
      [SCALE]: [
        [0, 1, 0],
        [8, 2, 0],
      ],
    });
  });

  it("expose: keyed offers the scene track, what has keys, and what the author asks for, also in later runs", async () => {
    const { demo, editor, connect } = await open("expose: keyed\n");
    expect(editor.requests).toEqual(["/scene", SCALE]);
    await demo.ask({ type: "expose", track: RINGS });
    await demo.key(SPEED, 0, 1);
    await eventually(() => expect(editor.requests).toEqual(["/scene", SCALE, RINGS, SPEED]));
    await demo.stop();
    await connect();
    await eventually(() => expect([...editor.requests].sort()).toEqual(["/scene", SCALE, SPEED, RINGS]));
  });
});

describe("a base and a document that differ at the start", () => {
  it.each([
    ["keys_/scenes/a/plasma-3Ascale.track", 2],
    ["demo.rocket", 1],
  ])("both take the newer keys when %s is older, and the others go to a backup", async (older, value) => {
    listenToReports();
    const folder = folderWith({ "demo.yaml": LAYOUTS[0][1] + SCENES });
    await save(join(folder, "keys"), { [SCALE]: [[0, 1]] });
    await save(join(folder, "demo.rocket"), { [SCALE]: [[0, 2]] });
    utimesSync(join(folder, older), 1000, 1000);
    const { playing } = await editDemo(folder);
    const newer = { [SCALE]: [[0, value, 0]] };
    expect([playing(), await storedIn(folder, "keys"), await storedIn(folder, "demo.rocket")]).toEqual([
      newer,
      newer,
      newer,
    ]);
    expect(await storedIn(snapshotsIn(folder, "backup")[0]!)).toEqual({ [SCALE]: [[0, 3 - value, 0]] });
  });

  it("an empty document erases nothing, and one that is only rounded is left alone", async () => {
    listenToReports();
    const folder = folderWith({ "demo.yaml": LAYOUTS[0][1] + SCENES });
    const [document, exact] = [join(folder, "demo.rocket"), { [SCALE]: [[0, Math.fround(1 / 3), 0]] } as const];
    await save(join(folder, "keys"), exact);
    await save(document, { [SCALE]: [] });
    await (await editDemo(folder)).stop();
    expect([await storedIn(folder, "keys"), await storedIn(document)]).toEqual([exact, exact]);
    await writeTracks(document, documentOf(tracksOf({ [SCALE]: [[0, 0.333333]] })));
    const saved = readFileSync(document, "utf8");
    await (await editDemo(folder)).stop();
    expect([await storedIn(folder, "keys"), readFileSync(document, "utf8")]).toEqual([exact, saved]);
  });
});

it("puts no key in the old base while the new one is broken, and takes that over once it is mended", async () => {
  listenToReports();
  const folder = folderWith({ "demo.yaml": `base: keys\n${SCENES}`, "new.rocket": "<<<<<<< HEAD\n" });
  const { session, key, playing } = await editDemo(folder);
  writeFileSync(join(folder, "demo.yaml"), `base: new.rocket\n${SCENES}`);
  await eventually(() => expect(session.problem).toMatch(/new\.rocket/));
  expect(await key(SPEED, 0, 1)).toMatchObject({ error: expect.stringMatching(/new\.rocket/) });
  writeFileSync(join(folder, "new.rocket"), rocketDocument({ [SCALE]: [[0, 1]] }));
  await eventually(() => expect([playing(), session.problem]).toEqual([THEIRS, undefined]));
  await key(SPEED, 0, 1);
  expect(await storedIn(folder, "new.rocket")).toEqual({ ...THEIRS, [SPEED]: [[0, 1, 0]] });
});
