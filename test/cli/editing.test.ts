import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { describeWith } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { startDisplay, xvfb } from "../support/xvfb.ts";

const GREEN = "/scenes/[0]/blank:color.g";
const DEMO =
  "title: Live\nbpm: 175\nrpb: 12\nbase: live\nlisten: off\nscenes:\n  0: blank(color=#ff0000)\n  1: blank(color=#0000ff)\n";

function startEditing(port: number, video = "--video=mem,size=16x16,fps=60", env = {}) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "demo.yaml"), DEMO);
  const flags = ["--set", `port=${port}`, video, "--audio=mem", "--print-pipes"];
  return { cwd, demo: new TaplineProcess(["edit", "demo.yaml", ...flags], { cwd, env }) };
}

describe("with an editor", () => {
  it("takes keys, follows play, pause and seek, and exports what replays the same", async () => {
    const editor = await FakeEditor.start({
      keys: {
        "/scene": [
          [0, 0],
          [700, 99999],
        ],
      },
    });
    const { cwd, demo } = startEditing(editor.port);
    await editor.waitForRequests("/scene", GREEN, "/scenes/[1]/blank:color.b");
    editor.setKey(GREEN, 0, 0, 1);
    editor.setKey(GREEN, 70, 1);
    editor.seek(35);
    await demo.waitFor(/Pipes at 1\.000 s\n.*\n \/module\/rkt\/scenes\/\[0\]\/blank\/color\.g: 0\.5\n/);
    await demo.waitFor(/FPS: 0\n/, demo.output.length);

    editor.rows.length = 0;
    editor.pause(false);
    await eventually(() => expect(editor.rows.length).toBeGreaterThan(3));
    editor.pause();
    expect(editor.rows[0]).toBeGreaterThan(35);
    expect(editor.rows).toEqual([...new Set(editor.rows)].sort((a, b) => a - b));

    editor.export();
    await demo.waitFor(/Exported/);
    expect((await demo.stop()).status).toBe(0);
    const { bytes } = await tapline(["render", "demo.yaml", "--at=r35", "--size=1x1", "--out=-"], { cwd });
    expect([...bytes]).toEqual([255, 128, 0, 255]);
  });

  it("keeps the keys of an editor that dies, saves them, and reconnects", async () => {
    const first = await FakeEditor.start({ keys: { [GREEN]: [[0, 0.25]] } });
    const { cwd, demo } = startEditing(first.port);
    await demo.waitFor(/color\.g: 0\.25\n/);
    await first.close();
    await demo.waitFor(/Playing offline/);
    await eventually(() => expect(readdirSync(cwd).join()).toMatch(/recovery/));
    await FakeEditor.start({ port: first.port, keys: { [GREEN]: [[0, 0.75]] } });
    await demo.waitFor(/color\.g: 0\.75\n/);
  });

  it("says once that a peer is not a Rocket editor, and plays on", async () => {
    let visits = 0;
    const server = createServer((socket) => {
      visits++;
      socket
        .on("error", () => {})
        .resume()
        .end("HTTP/1.1 400 Bad Request\r\n\r\n");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const { demo } = startEditing((server.address() as AddressInfo).port);
    await eventually(() => expect(visits).toBeGreaterThan(2));
    const { status, stderr } = await demo.stop();
    expect([status, stderr.match(/not a Rocket editor/g)?.length]).toEqual([0, 1]);
  });
});

describeWith([sdl, ...xvfb], "in a real window", () => {
  it("shows a key at once, gives an emptied track back, and quits on Esc", async () => {
    const display = await startDisplay();
    onTestFinished(() => display.close());
    const editor = await FakeEditor.start({
      keys: {
        "/scene": [
          [0, 0],
          [10, 1],
        ],
      },
    });
    const { demo } = startEditing(editor.port, "--video=sdl,size=320x200", display.env);
    const window = await display.findWindow("Live");
    const shows = (color: number[]) =>
      eventually(async () => expect((await display.screenshot(window)).rgbAt(160, 100)).toEqual(color));
    await editor.waitForRequests(GREEN);
    await shows([255, 0, 0]);
    editor.setKey(GREEN, 0, 1);
    await shows([255, 255, 0]);
    editor.deleteKey(GREEN, 0);
    await shows([255, 0, 0]);
    editor.seek(10);
    await shows([0, 0, 255]);
    await display.xdotool("key", "Escape");
    expect((await demo.ended).status).toBe(0);
  });
});
