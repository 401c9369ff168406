import { existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inspectDemo } from "../../src/cli/check/inspect-demo.ts";
import { writeBaseline } from "../../src/rkt/follow/baseline-file.ts";
import { PageNotes } from "../../src/rkt/tracks/page-notes.ts";
import { Snapshots } from "../../src/rkt/tracks/snapshots.ts";
import { filesIn, keysIn, save, tracks } from "../rocket/helpers.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import type { KeyTable } from "../support/fake-editor.ts";
import { tapline } from "../support/tapline.ts";
import { scenesOf } from "./helpers.ts";

const SCENE = {
  "/scene": [
    [0, 0, 0],
    [8, 99999, 0],
  ],
} as const;
const SPEED = [[4, 2, 0]] as const;
const KEYS = { ...SCENE, "/scenes/[0]/stars:speed": SPEED };

async function demoOf(scene: string, keys: KeyTable = KEYS, settings = "document: demo.rocket\n") {
  const folder = folderWith({ "demo.yaml": `base: tracks/demo # here\n${settings}scenes:\n  0: ${scene}\n` });
  const [demo, base, document] = ["demo.yaml", "tracks/demo", "demo.rocket"].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  await save(base, keys);
  await save(document, keys);
  return {
    ...{ folder, demo, base, document },
    text: () => readFileSync(demo, "utf8"),
    both: async () => [await keysIn(base), await keysIn(document)],
    warnings: async () => (await inspectDemo(demo, {})).findings.all.map(({ message }) => message),
    render: () => tapline(["render", demo, "--at=0.3", "--size=32x18", "--threads=1", "--out=-"]),
  };
}

function touch(path: string, seconds: number): void {
  utimesSync(path, Date.now() / 1000 + seconds, Date.now() / 1000 + seconds);
}

describe("tapline tracks on a demo", () => {
  it("changes its base and its document together", async () => {
    const { folder, demo, both } = await demoOf("stars", { ...KEYS, "/old": SPEED });
    await tracks("rename", demo, "/old", "/older");
    await tracks("shift", folder, "6", "2");
    const shifted = {
      ...KEYS,
      "/scene": [
        [0, 0, 0],
        [10, 99999, 0],
      ],
    };
    expect(await both()).toEqual(Array(2).fill({ ...shifted, "/older": SPEED }));
    await tracks("prune", demo);
    expect(await both()).toEqual([shifted, shifted]);
  });

  it("changes neither where one of them refuses", async () => {
    const { folder, demo, document } = await demoOf("stars");
    await save(document, { ...KEYS, "/scenes/[1]/stars:speed": SPEED });
    const before = filesIn(folder);
    await expect(tracks("rename", demo, "/scenes/[0]", "/scenes/[1]")).rejects.toThrow(/demo.rocket.*already has keys/);
    expect(filesIn(folder)).toEqual(before);
  });

  it("puts the base back where the document cannot be written", async () => {
    const { demo, document, both } = await demoOf("stars");
    touch(document, 60);
    // A folder where its last backup should be stops the write, whoever runs the test.
    const backup = new Snapshots(document, "backup").keep(readFileSync(document));
    rmSync(backup);
    mkdirSync(backup);
    await expect(tracks("shift", demo, "0", "1")).rejects.toThrow(/demo.rocket/);
    expect(await both()).toEqual([KEYS, KEYS]);
  });

  it("tidies the names, and changes no frame", async () => {
    const { demo, text, both, render, warnings } = await demoOf("compose(layers=[stars(keys_from=/scenes/[0]), post])");
    const before = await render();
    await tracks("tidy", demo);
    expect(text()).toMatch(/# here\n.*0: compose\(layers=\[stars\(seed_from=\/scenes\/\[0\]\), post\]\)\n$/s);
    expect(await both()).toEqual(Array(2).fill({ ...SCENE, "/scenes/[0]/compose:layers/[0]/stars/speed": SPEED }));
    const after = await render();
    expect([after.bytes.equals(before.bytes), after.stderr, await warnings()]).toEqual([true, before.stderr, []]);
    expect(await tracks("tidy", demo)).toMatch(/Nothing to tidy/);
    await tracks("tidy", demo, "--reseed");
    expect(text()).toContain("[stars, post]");
  });
});

describe("moves that a demo file does not record", () => {
  it("are followed and named by a render and a check, until they are recorded", async () => {
    const { demo, text, render, warnings } = await demoOf("stars");
    const before = await render();
    writeFileSync(demo, text().replace("0: stars", "0: stars(label=sky)"));
    expect((await render()).stderr).toMatch(/keys of "\/scenes\/\[0\]\/stars:speed" match no tap/);
    writeBaseline(demo, { running: scenesOf({ 0: "stars" }), written: scenesOf({ 0: "stars" }) });
    const after = await render();
    expect(after.bytes.equals(before.bytes)).toBe(true);
    for (const said of [after.stderr, ...(await warnings())]) expect(said).toMatch(/1 move .*tapline tracks follow/);
    await expect(tracks("tidy", demo)).rejects.toThrow(/tracks follow/);
    await tracks("follow", demo);
    expect([text(), existsSync(`${demo}.unrecorded`)]).toEqual([
      expect.stringContaining("keys_from=/scenes/[0])"),
      false,
    ]);
    expect(await warnings()).toEqual([]);
  });

  it("are recorded only once what is unclear is answered", async () => {
    const { demo, text } = await demoOf("compose(layers=[stars(count=5), stars(count=6)])");
    writeBaseline(demo, { running: scenesOf({ 0: "stars" }), written: scenesOf({ 0: "stars" }) });
    await expect(tracks("follow", demo)).rejects.toThrow(/Which module has stars.*count=5.*count=6.*--answer/s);
    const answer = "/module/rkt/scenes/[0]/stars=/module/rkt/scenes/[0]/compose/layers/[1]/stars";
    await tracks("follow", demo, "--answer", answer);
    expect(text()).toContain("[stars(count=5), stars(count=6, keys_from=/scenes/[0])]");
  });
});

describe("keys that are not in the base", () => {
  const OTHER = { ...SCENE, "/scenes/[0]/stars:speed": [[4, 3, 0]] } as const;

  it("are reported where a document beside it is newer", async () => {
    const { document, warnings, render } = await demoOf("stars", KEYS, "");
    // An editor's Save rounds what its export sends exactly.
    await save(document, { ...KEYS, "/scenes/[0]/stars:speed": [[4, 1.999999, 0]] });
    touch(document, 60);
    expect(await warnings()).toEqual([]);
    await save(document, OTHER);
    touch(document, 60);
    const said = /demo.rocket is newer than the base, with other keys in "\/scenes\/\[0\]\/stars:speed"/;
    expect([await warnings(), (await render()).stderr]).toEqual([
      [expect.stringMatching(said)],
      expect.stringMatching(said),
    ]);
    touch(document, -60);
    expect(await warnings()).toEqual([]);
  });

  it("are reported in a recovery file, but not in a backup", async () => {
    const { base, warnings } = await demoOf("stars", KEYS, "");
    const text = rocketDocument({ "/scenes/[0]/stars:speed": [[4, 3]] });
    touch(new Snapshots(base, "backup").keep(text), 60);
    touch(new Snapshots(base, "recovery").keep(text), 60);
    expect(await warnings()).toEqual([expect.stringMatching(/demo.recovery-0001.* is newer.*editor and export\.$/)]);
  });

  it("are reported where an editor saved over the page's, but not where a command moved them", async () => {
    const { demo, document, text, warnings } = await demoOf("stars", KEYS, "");
    writeFileSync(demo, text().replace("tracks/demo", "demo.rocket"));
    const notes = new PageNotes(document, () => {});
    notes.edits.set("/scenes/[0]/stars:speed", { before: [], copy: [{ row: 4, value: 2, type: 0 }], isAtRisk: true });
    notes.save();
    await tracks("shift", demo, "2", "1");
    expect(await warnings()).toEqual([]);
    await save(document, SCENE);
    expect(await warnings()).toEqual([expect.stringMatching(/saved without the keys that the page made in .*speed/)]);
  });

  it("are reported with which is newer, where the demo names its document", async () => {
    const { document, warnings } = await demoOf("stars");
    await save(document, OTHER);
    touch(document, 60);
    expect(await warnings()).toEqual([expect.stringMatching(/demo.rocket is newer than the base/)]);
    touch(document, -60);
    expect(await warnings()).toEqual([expect.stringMatching(/The base is newer than .*demo.rocket/)]);
  });
});
