import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { encodeMessage, RocketClient } from "../../rocket/index.ts";
import { editorAddress } from "../../rocket/transport.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, type FakeEditorOptions, tableOf } from "../support/fake-editor.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { listen, save, startDemo } from "./helpers.ts";

const DISK = {
  a: [
    [0, 1, 0],
    [8, 2, 0],
  ],
  b: [[4, 3, 1]],
} as const;
const EDITED = { a: [[2, 5, 1]], b: [[4, 3, 1]] } as const;

async function demoAt(port: number, host?: string) {
  const base = join(temporaryFolder(), "demo");
  await save(base, DISK);
  return startDemo(base, port, ["a", "b"], host);
}

async function connected(options: FakeEditorOptions = {}) {
  const editor = await FakeEditor.start({ keys: EDITED, ...options });
  const demo = await demoAt(editor.port, options.webSocket ? "ws://localhost" : "localhost");
  await eventually(() => expect(tableOf(demo.tracks)).toEqual(EDITED));
  return { editor, ...demo };
}

describe.each([
  ["TCP", false],
  ["WebSocket", true],
])("over %s", (_, webSocket) => {
  it("follows keys, play and seeks, and sends only its own whole rows", async () => {
    const { editor, link, tracks, events } = await connected({ webSocket });
    editor.deleteKey("a", 99);
    editor.setKey("a", 2, 6);
    editor.pause(false);
    await eventually(() => expect(events).toEqual(["online", "pause", "seek 0", "play"]));
    expect(tableOf(tracks).a).toEqual([[2, 6, 0]]);
    for (const row of [0, 0.5, 1, 1.9, 40.2]) link.sendRow(row);
    editor.seek(16);
    await eventually(() => expect(events.at(-1)).toBe("seek 16"));
    for (const row of [16, 16.7, 17.1]) link.sendRow(row);
    await eventually(() => expect(editor.rows).toEqual([1, 40, 17]));
  });

  it("keeps its keys when the editor goes, and finds the next one", async () => {
    const { editor, link, tracks, said } = await connected({ webSocket });
    await editor.close();
    await eventually(() => expect(link.connected).toBe(false));
    expect(tableOf(tracks)).toEqual(EDITED);
    const next = await FakeEditor.start({ port: editor.port, webSocket, keys: DISK });
    await eventually(() => expect(tableOf(tracks)).toEqual(DISK));
    expect(next.requests).toEqual(["a", "b"]);
    expect(said(/offline/)).toHaveLength(1);
  });
});

describe("the editor link", () => {
  it("plays from disk until an editor starts, saying so once", async () => {
    const gone = await FakeEditor.start();
    await gone.close();
    const { tracks, messages } = await demoAt(gone.port);
    await eventually(() =>
      expect(messages).toEqual([expect.stringMatching(/No Rocket editor at localhost:\d+.*offline/)]),
    );
    expect(tableOf(tracks)).toEqual(DISK);
    await FakeEditor.start({ port: gone.port, keys: EDITED });
    await eventually(() => expect(tableOf(tracks)).toEqual(EDITED));
  });

  it("changes nothing on connecting to an editor with the same keys", async () => {
    const editor = await FakeEditor.start({ keys: DISK });
    const { tracks, events } = await demoAt(editor.port);
    const { revision } = tracks;
    await editor.waitForRequests("a", "b");
    editor.export();
    await eventually(() => expect(events).toContain("exported"));
    expect(tracks.revision).toBe(revision);
  });

  it("waits for a greeting that is 500 ms late", async () => {
    const { editor, said } = await connected({ greetingDelayMs: 500 });
    expect([editor.connections, said(/offline/)]).toEqual([1, []]);
  });

  it("sends only its greeting to a port that never greets, and tries again", async () => {
    let heard = "";
    const { port, sockets } = await listen((socket) =>
      socket.once("data", () => socket.on("data", (more) => (heard += more))),
    );
    const { link, tracks, messages } = await demoAt(port);
    link.sendRow(5);
    await eventually(() => expect(sockets).toHaveLength(2));
    expect(messages).toEqual([expect.stringMatching(/no greeting/)]);
    expect([heard, link.connected, tableOf(tracks)]).toEqual(["", false, DISK]);
  });

  it.each(["localhost", "ws://localhost"])("says once that the peer at %s is not an editor", async (host) => {
    const { port, sockets } = await listen((socket) =>
      socket.once("data", () => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")),
    );
    const { messages } = await demoAt(port, host);
    await eventually(() => expect(sockets.length).toBeGreaterThan(2));
    expect(messages).toEqual([expect.stringMatching(/is not a Rocket editor/)]);
  });

  it.each(["at-once", "after-greeting"] as const)(
    "keeps its keys when turned away %s, then takes its turn",
    async (turnsAway) => {
      const first = await connected({ turnsAway });
      const second = await demoAt(first.editor.port);
      await eventually(() => expect(first.editor.turnedAway).toBeGreaterThan(1));
      expect(second.messages).toEqual([expect.stringMatching(/turned this demo away/)]);
      expect([tableOf(second.tracks), second.events]).toEqual([DISK, []]);
      first.link.close();
      await eventually(() => expect(tableOf(second.tracks)).toEqual(EDITED));
    },
  );

  it("keeps whole tracks when the editor vanishes in the middle of its first answer", async () => {
    const setKey = (row: number, value: number) =>
      encodeMessage({ kind: "set-key", track: 0, key: { row, value, type: 0 } });
    const answer = Buffer.concat([Buffer.from("hello, demo!"), setKey(0, 1), setKey(8, 2).subarray(0, 7)]);
    const { port } = await listen((socket) => socket.resume().end(answer));
    const { tracks, events } = await demoAt(port);
    await eventually(() => expect(events).toContain("offline"));
    expect(tableOf(tracks)).toEqual(DISK);
  });

  it("forgets half a message when it reconnects", async () => {
    const { editor, tracks, events } = await connected();
    editor.sendBytes(Uint8Array.of(0, 0, 0));
    editor.disconnect();
    await eventually(() => expect(events).toContain("offline"));
    expect(tableOf(tracks)).toEqual(EDITED);
    editor.setKey("b", 4, 9);
    await eventually(() => expect(tableOf(tracks).b).toEqual([[4, 9, 0]]));
  });

  it.each([
    [Uint8Array.of(9), /unknown opcode 9/],
    [encodeMessage({ kind: "delete-key", track: 2, row: 0 }), /unknown track index 2/],
    [Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7), /unknown key type 7/],
  ])("disconnects on bad bytes, and keeps the keys (%#)", async (bytes, message) => {
    const { editor, tracks, events, said } = await connected();
    editor.sendBytes(bytes);
    await eventually(() => expect(events).toContain("offline"));
    expect([said(message).length, tableOf(tracks)]).toEqual([1, EDITED]);
  });

  it("follows a burst that deletes and resets every key during play", async () => {
    const { editor, tracks, events } = await connected();
    editor.pause(false);
    for (const value of [1, 2]) {
      for (const track of editor.tracks) for (const { row } of track.keys()) editor.deleteKey(track.name, row);
      for (let row = 0; row < 500; row++) editor.setKey(row % 2 ? "a" : "b", row, value + row);
    }
    editor.seek(7);
    await eventually(() => expect(events).toEqual(["online", "pause", "seek 0", "play", "seek 7"]));
    expect(tableOf(tracks)).toEqual(tableOf(editor.tracks));
  });

  it("requests no name twice over 100 scene reloads", async () => {
    const { editor, link, tracks } = await connected();
    for (let reload = 0; reload < 100; reload++) for (const name of ["b", `scene${reload % 2}`]) link.request(name);
    link.request("last");
    await editor.waitForRequests("last");
    expect(editor.requests).toEqual(["a", "b", "scene0", "scene1", "last"]);
    editor.setKey("scene1", 0, 4);
    await eventually(() => expect(tracks.get("scene1").valueAt(0)).toBe(4));
  });

  it("keeps from the editor what would overrun its buffers", () => {
    const warnings: string[] = [];
    const client = new RocketClient({ port: -1, onWarning: (warning) => warnings.push(warning) });
    onTestFinished(() => client.close());
    const names = [
      "",
      "x".repeat(4096),
      `${"x".repeat(256)}:y`,
      ...Array.from({ length: 8193 }, (_, index) => `t${index}`),
    ];
    for (const name of [...names, ...names]) client.request(name);
    expect([client.requested.size, warnings.length]).toEqual([8192, 4]);
  });

  it("reports the limit on tracks once, with a count", async () => {
    const warnings: string[] = [];
    const client = new RocketClient({ port: -1, onWarning: (warning) => warnings.push(warning) });
    onTestFinished(() => client.close());
    for (let index = 0; index < 9000; index++) client.request(`t${index}`);
    await Promise.resolve();
    expect(warnings).toEqual([expect.stringMatching(/"t8192".*at most 8192/), expect.stringMatching(/808 tracks/)]);
  });

  it.each([
    ["its own rows sent back, even with a jump among them", [1, 2, 3, 4, 50, 5, 6], ["seek 50"]],
    ["nothing of a loop back to a row just sent", [3, 1], ["seek 3", "seek 1"]],
  ])("ignores %s", async (_, answers, seeks) => {
    const editor = await FakeEditor.start({ keys: { a: [[0, 1]] } });
    const { link, events } = await startDemo(join(temporaryFolder(), "demo"), editor.port, ["a"]);
    await eventually(() => expect(events).toContain("seek 0"));
    events.length = 0;
    for (let row = 1; row <= 6; row++) link.sendRow(row);
    for (const row of answers) editor.seek(row);
    editor.pause(false);
    await eventually(() => expect(events).toEqual([...seeks, "play"]));
  });

  it("picks the port of a WebSocket address", () => {
    expect([
      editorAddress("ws://localhost", 1338),
      editorAddress("ws://[::1]/x", 7),
      editorAddress("ws://localhost:9/", 7),
    ]).toEqual(["ws://localhost:1339", "ws://[::1]:7/x", "ws://localhost:9/"]);
  });
});
