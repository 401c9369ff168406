import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readTracks } from "../../rocket/index.ts";
import { keyJournalPath } from "../../rocket/key-journal.ts";
import { readTrackFiles } from "../../rocket/read-tracks.ts";
import type { TrackChanges, TrackState } from "../../src/scenes/protocol.ts";
import { applyTrackChanges } from "../../src/scenes/track-changes.ts";
import { save } from "../rocket/helpers.ts";
import { openSocket, startDemo } from "../scenes/running-demo.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { type KeyTable, tableOf } from "../support/fake-editor.ts";
import { tapline } from "../support/tapline.ts";
import { editDemo, keyed, listenToReports, RINGS, SCALE, SCENES, SPEED, storedIn } from "./keyed-demo.ts";

const DEMO = `# mine\nbase: keys\ndocument: demo.rocket\nbpm: 120 # steady\n\n# What is shown.\n${SCENES}`;

async function open(keys: KeyTable = {}, source = DEMO) {
  listenToReports();
  const folder = folderWith({ "demo.yaml": source });
  await save(join(folder, "keys"), keys);
  return { folder, ...(await editDemo(folder)) };
}

describe("a key edit", () => {
  it("is seen by every reader at once, and soon is in the base and the document themselves", async () => {
    const { folder, ask, playing } = await open();
    await ask({ type: "key", track: SCALE, row: 8, value: 0.5, curve: "smooth" });
    await ask({ type: "key", track: SCALE, row: 8, value: 2 });
    await ask({ type: "key", track: SCALE, row: 0, value: 1 });
    await ask({ type: "key", track: "/scene", row: 4, value: 1 });
    await ask({ type: "key", track: SPEED, row: 4, value: 1 });
    await ask({ type: "unkey", track: SPEED, row: 4 });
    const expected = {
      "/scene": [[4, 1, 0]],
      [SCALE]: [
        [0, 1, 1],
        [8, 2, 2],
      ],
    };
    expect(playing()).toEqual(expected);
    for (const name of ["keys", "demo.rocket"]) expect(await storedIn(folder, name)).toEqual(expected);
    await eventually(() => expect(readdirSync(folder).filter((name) => /latest-keys/.test(name))).toEqual([]));
    for (const name of ["keys", "demo.rocket"]) {
      expect(keyed(tableOf((await readTrackFiles(join(folder, name)))!.tracks))).toEqual(expected);
    }
    expect(readdirSync(folder).filter((name) => /backup/.test(name))).toEqual([]);
  });

  it("that is bad says why and changes nothing, and nor does the rest of its batch", async () => {
    const keys = { [SCALE]: [[5, 1, 0]] } as const;
    const { folder, ask, playing, text, session } = await open(keys);
    const good = { type: "key", track: SCALE, row: 1, value: 1 };
    for (const [bad, message] of [
      [{ ...good, track: `${SCALE}e` }, /Did you mean "\/scenes\/a\/plasma:scale"/],
      [{ ...good, track: "" }, /no tap has the track/],
      [{ ...good, row: -1 }, /"row" must be a whole number/],
      [{ ...good, row: 1.5 }, /"row" must be a whole number/],
      [{ ...good, row: 2 ** 31 }, /"row" must be a whole number/],
      [{ ...good, value: 1e39 }, /"value" must be a number/],
      [{ ...good, value: "1" }, /"value" must be a number/],
      [{ ...good, curve: "cubic" }, /step, linear, smooth, ramp/],
      [{ type: "unkey", track: SCALE, row: 6 }, /no key at row 6/],
      [{ type: "insert-rows", row: 0, rows: 2 ** 31 - 1 }, /past the last row/],
      [{ type: "unmark", row: 3 }, /no marker/],
      [{ type: "configure", bpm: 0 }, /bpm/],
      [{ type: "configure", bpm: { 8: 120 } }, /row 0/],
      [{ type: "configure", rpb: 5000 }, /rpb/],
      [{ type: "configure", music: "../song.wav" }, /outside the demo's folder/],
      [{ type: "configure", music: "song.wav" }, /song\.wav/],
      [{ type: "add", settings: "plsma" }, /Did you mean/],
    ] as const) {
      for (const request of [bad, { type: "batch", edits: [good, { type: "add", settings: "blank" }, bad] }]) {
        expect(await ask(request)).toEqual({ ok: false, kind: "input", error: expect.stringMatching(message) });
      }
    }
    expect(await ask({ type: "batch", edits: [{ type: "undo" }] })).toMatchObject({ ok: false });
    expect([playing(), await storedIn(folder, "keys"), text(), session.can("undo")]).toEqual([keys, keys, DEMO, false]);
  });

  it("that cannot be saved is refused, and the scene in its batch goes back too", async () => {
    const { folder, ask, playing, text } = await open();
    mkdirSync(keyJournalPath(join(folder, "keys")));
    const edits = [
      { type: "add", settings: "blank" },
      { type: "key", track: SCALE, row: 1, value: 1 },
    ];
    expect(await ask({ type: "batch", edits })).toMatchObject({ error: expect.stringMatching(/cannot save the keys/) });
    expect([playing(), await storedIn(folder, "demo.rocket"), text()]).toEqual([{}, {}, DEMO]);
  });

  it("works while the demo file is broken", async () => {
    const { folder, key } = await open();
    writeFileSync(join(folder, "demo.yaml"), "scenes: [");
    expect(await key(SCALE, 0, 1)).toMatchObject({ ok: true });
  });

  it("inserts and removes rows in every track and among the markers", async () => {
    const { folder, ask, playing, stop } = await open({
      "/scene": [
        [0, 0],
        [10, 1],
      ],
      "/unused": [
        [8, 3],
        [20, 4],
      ],
    });
    await ask({ type: "mark", row: 16 });
    await ask({ type: "insert-rows", row: 10, rows: 4 });
    expect(playing()).toEqual({
      "/scene": [
        [0, 0, 0],
        [14, 1, 0],
      ],
      "/unused": [
        [8, 3, 0],
        [24, 4, 0],
      ],
    });
    await ask({ type: "remove-rows", row: 6, rows: 10 });
    await stop();
    const document = (await readTracks(join(folder, "demo.rocket")))!;
    expect(keyed(tableOf(document.tracks))).toEqual({
      "/scene": [
        [0, 0, 0],
        [6, 1, 0],
      ],
      "/unused": [
        [6, 3, 0],
        [14, 4, 0],
      ],
    });
    expect(document.bookmarks).toEqual([10]);
  });

  it("keeps the markers of a demo that has no document", async () => {
    const { folder, ask, stop } = await open({}, `base: keys\n${SCENES}`);
    await ask({ type: "mark", row: 16 });
    await stop();
    expect((await editDemo(folder)).keys.track("").keys()).toMatchObject([{ row: 16 }]);
  });

  it("keys a transition over a cut, and one undo takes it all back", async () => {
    const keys = {
      "/scene": [
        [0, 0, 0],
        [64, 1, 0],
        [128, 99999, 0],
      ],
    } as const;
    const { ask, playing, text } = await open(keys);
    const transition = { type: "transition", from: 0, to: 1, row: 56 };
    expect(await ask({ ...transition, rows: 100 })).toMatchObject({ error: expect.stringMatching(/ends at row 128/) });
    expect(await ask({ ...transition, rows: 16 })).toMatchObject({ ok: true, slot: 2 });
    expect(playing()).toEqual({
      "/scene": [
        [0, 0, 0],
        [56, 2, 0],
        [72, 1, 0],
        [128, 99999, 0],
      ],
      "/scenes/[2]/mixer:T": [
        [56, 0, 1],
        [72, 1, 0],
      ],
    });
    await ask({ type: "undo" });
    expect([playing(), text()]).toEqual([keys, DEMO]);
  });
});

describe("the settings", () => {
  it("change in the file and in the running demo, and leave the rest of the file alone", async () => {
    const { ask, text, session } = await open();
    await ask({ type: "configure", title: "Part #1: go", bpm: 133.5, music_offset: -0.25 });
    const added = "title: 'Part #1: go'\nmusic_offset: -0.25\n# What";
    expect(text()).toBe(DEMO.replace("120", "133.5").replace("# What", added));
    expect([session.title, session.sequencer.tempo.bpm]).toEqual(["Part #1: go", 133.5]);
    await ask({ type: "configure", title: "" });
    expect(text()).not.toContain("title");
    while (session.can("undo")) await ask({ type: "undo" });
    expect([text(), session.sequencer.tempo.bpm]).toEqual([DEMO, 120]);
  });

  it.each([
    ["{scenes: {0: blank}, bpm: 100}"],
    ["# old\rbpm: 100\rscenes: blank\r"],
    ['{\n  "bpm": 100,\n  "title": "old",\n  "scenes": ["blank"]\n}'],
    ["  scenes: blank\r\n  BPM:\r\n  title: >-\r\n    two\r\n    lines\r\n"],
    ["---\nscenes: blank\nbpm:\n  0: 100\n  64: 110\nrpb: 4"],
  ])("take a tempo map and a title in the layout %j", async (source) => {
    const { ask, session } = await open({}, source);
    expect(await ask({ type: "configure", bpm: { 0: 133, 256: 160 }, title: "a, b" })).toMatchObject({ ok: true });
    expect([session.title, session.sequencer.tempo]).toMatchObject(["a, b", { changes: [{ row: 256, bpm: 160 }] }]);
    expect(await ask({ type: "configure", bpm: 90, title: "" })).toMatchObject({ ok: true });
    expect(session.sequencer.tempo.bpm).toBe(90);
  });

  it("loop the playhead over a range of rows", async () => {
    const { ask, player } = await open();
    expect(await ask({ type: "loop", from: 8, to: 8 })).toMatchObject({ ok: false });
    await ask({ type: "loop", from: 160, to: 162 });
    const seeks: number[] = [];
    await ask({ type: "seek", seconds: 10 });
    player.sought.subscribe((seconds) => seeks.push(seconds));
    await ask({ type: "play" });
    await eventually(() => expect(seeks.slice(0, 2)).toEqual([10, 10]));
  });
});

describe("the history", () => {
  it("makes one step of a gesture, and none of one that ends where it began", async () => {
    const keys = { [SCALE]: [[0, 1, 1]] } as const;
    const { ask, playing, session } = await open(keys);
    const move = (from: number, to: number, gesture: string) => {
      const edits = [
        { type: "unkey", track: SCALE, row: from },
        { type: "key", track: SCALE, row: to, value: 1 },
      ];
      return ask({ type: "batch", gesture, edits });
    };
    await move(0, 5, "cancelled");
    await move(5, 0, "cancelled");
    expect(session.can("undo")).toBe(false);
    for (let row = 0; row < 4; row++) await move(row, row + 1, "drag");
    await move(4, 9, "another");
    await ask({ type: "undo" });
    expect(playing()).toEqual({ [SCALE]: [[4, 1, 1]] });
    await ask({ type: "undo" });
    expect([playing(), session.can("undo")]).toEqual([keys, false]);
  });

  it("holds scenes and keys in one order, and outlasts a restart", async () => {
    const { folder, ask, key, stop } = await open();
    await key(SCALE, 0, 1);
    const added = { type: "key", track: "/scenes/c/plasma:scale", row: 2, value: 3 };
    await ask({ type: "batch", edits: [{ type: "add", settings: "plasma(label=c)" }, added] });
    await ask({ type: "remove", slot: 1 });
    await ask({ type: "undo" });
    await stop();
    const next = await editDemo(folder);
    await next.ask({ type: "redo" });
    expect([...next.session.scenes.keys()]).toEqual([0, 2]);
    for (const _ of "12") await next.ask({ type: "undo" });
    expect([next.text(), next.playing()]).toEqual([DEMO, { [SCALE]: [[0, 1, 0]] }]);
    await next.ask({ type: "undo" });
    expect([await storedIn(folder, "keys"), next.session.can("undo")]).toEqual([{}, false]);
  });

  it("never undoes over what another program changed between two runs", async () => {
    const { folder, key, stop } = await open();
    await key(RINGS, 0, 7);
    await key(SCALE, 0, 1);
    await stop();
    rmSync(join(folder, "demo.rocket"));
    await save(join(folder, "keys"), { [SCALE]: [[0, 5]], [RINGS]: [[0, 7]] });
    const next = await editDemo(folder);
    expect(await next.ask({ type: "undo" })).toMatchObject({ error: expect.stringMatching(/another program/) });
    await next.ask({ type: "undo" });
    expect(next.playing()).toEqual({ [SCALE]: [[0, 5, 0]] });
  });
});

describe("a running tapline", () => {
  it("sends a client only the keys that changed", async () => {
    const folder = folderWith({ "demo.yaml": DEMO });
    await save(join(folder, "keys"), { [SCALE]: Array.from({ length: 500 }, (_, row) => [row, 0.1]) });
    const { port } = await startDemo(join(folder, "demo.yaml"));
    const { socket, ask, state } = await openSocket(port);
    const messages: TrackChanges[] = [];
    socket.on("message", (data) => JSON.parse(String(data)).type === "tracks" && messages.push(state.tracks));
    const tracks = () => messages.reduce(applyTrackChanges, new Map<string, TrackState>([["/scene", {} as never]]));
    await ask({ type: "watch", slot: 0 });
    expect([tracks().get(SPEED), tracks().get(SCALE)?.keys[7]]).toEqual([
      { owner: "page", exposed: true, keys: [] },
      [7, 0.1, 0],
    ]);
    await ask({ type: "key", track: SCALE, row: 250, value: 0.3 });
    expect(messages.at(-1)?.changes).toMatchObject([{ name: SCALE, at: 250, removed: 1, keys: [[250, 0.3, 0]] }]);
    await ask({ type: "clear", track: SCALE, from: 1, to: 499 });
    expect(tracks().get(SCALE)?.keys).toEqual([[0, 0.1, 0]]);
    await ask({ type: "watch", slot: 1 });
    expect([tracks().has(SCALE), tracks().has(RINGS), tracks().has("/scene")]).toEqual([false, true, true]);
  });

  it("loses no acknowledged key to kill -9, whoever reads next", async () => {
    const folder = folderWith({ "demo.yaml": DEMO });
    const base = join(folder, "keys");
    const { process, url } = await startDemo(join(folder, "demo.yaml"));
    const keys = Array.from({ length: 20 }, (_, row) => [row, row / 2, 1]);
    for (const [row, value] of keys) {
      const body = JSON.stringify({ type: "key", track: SCALE, row, value });
      expect((await fetch(`${url}api`, { method: "POST", body })).status).toBe(200);
    }
    process.child.kill("SIGKILL");
    await process.ended;
    appendFileSync(keyJournalPath(base), '[["/scene","AAA');
    expect(JSON.parse((await tapline(["tracks", "dump", base, "--json"])).stdout)).toEqual({ [SCALE]: keys });
    listenToReports();
    const next = await editDemo(folder);
    await next.key(SPEED, 0, 1);
    await next.stop();
    expect(existsSync(keyJournalPath(base))).toBe(false);
    expect(readFileSync(join(folder, "demo.rocket"), "utf8")).toContain('<key row="19" value="9.5"');
  });
});
