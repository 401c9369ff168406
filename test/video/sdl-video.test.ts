import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { parseVideo } from "../../src/cli/output-settings.ts";
import { HEADLESS_SDL, loadSdl } from "../../src/support/sdl.ts";
import { openVideo } from "../../src/video/open-video.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { describeWith } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { TaplineProcess } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { type Display, startDisplay, xvfb } from "../support/xvfb.ts";
import { solidPicture } from "./solid-picture.ts";
import { openStillPlayer } from "./still-player.ts";

const ORANGE = [250, 120, 10];
const WINDOW = { kind: "sdl", size: { width: 320, height: 200 }, fullscreen: false, vsync: true } as const;

describeWith([sdl, ...xvfb], "a real window", () => {
  let display: Display;
  beforeAll(async () => {
    display = await startDisplay("800x600");
    Object.assign(process.env, HEADLESS_SDL, display.env);
    loadSdl();
  });
  afterAll(() => {
    // Xlib ends a process that polls a display which has gone.
    const require = createRequire(import.meta.url);
    require(join(dirname(require.resolve("@kmamal/sdl")), "globals.js")).events.stopPolling();
    return display.close();
  });

  it("shows the picture between bars, and follows a resize while paused", async () => {
    const { video } = await openStillPlayer({ ...WINDOW, ratio: 1 }, ORANGE, { title: "bars" });
    const window = await display.findWindow("bars");
    const row = async (y: number, ...columns: number[]) => {
      const shot = await display.screenshot(window);
      return columns.map((x) => shot.rgbAt(x, y));
    };
    const framed = [[0, 0, 0], ORANGE, ORANGE, [0, 0, 0]];
    expect(video.size).toEqual({ width: 200, height: 200 });
    await eventually(async () => expect(await row(199, 59, 60, 259, 260)).toEqual(framed));
    await display.xdotool("windowsize", window, "401", "301");
    await eventually(async () => expect(await row(300, 49, 50, 350, 351)).toEqual(framed));
    expect(video.size).toEqual({ width: 301, height: 301 });
  });

  it("turns keys and the close button into commands", async () => {
    const { commands } = await openStillPlayer(WINDOW, ORANGE, { title: "keys" });
    await display.findWindow("keys");
    await display.xdotool("key", "space", "Left", "Right", "Home", "x", "Escape");
    await eventually(() =>
      expect(commands).toEqual(["toggle-pause", "seek-back", "seek-forward", "seek-start", "quit"]),
    );
    await display.xdotool("key", "alt+F4");
    await eventually(() => expect(commands.slice(5)).toContain("quit"));
  });

  it("is the default, and goes to full screen and back with F", async () => {
    const { video } = await openStillPlayer(undefined, ORANGE, { title: "whole" });
    await display.findWindow("whole");
    await display.xdotool("key", "f");
    await eventually(() => expect(video.size).toEqual({ width: 800, height: 600 }));
    await eventually(async () => expect((await display.screenshot()).rgbAt(799, 599)).toEqual(ORANGE));
    await display.xdotool("key", "f");
    await eventually(() => expect(video.size.height).toBe(450));
  });

  it.each([
    ["sdl,fullscreen=on", 800, 600],
    ["sdl,fullscreen=on,size=400x300", 400, 300],
    ["sdl,fullscreen=on,max_size=400x400", 400, 300],
    ["sdl,fullscreen=on,max_size=1920x1080", 800, 600],
    ["sdl,size=320x240,draw_size=64x48", 64, 48],
    ["sdl,size=320x240,max_size=200x120", 160, 120],
  ])("with %s draws %ix%i from the start, and fills the window", async (settings, width, height) => {
    const { video } = await openStillPlayer(parseVideo(settings), ORANGE, { title: "sized" });
    const first = video.size;
    const window = await display.findWindow("sized");
    await eventually(async () => {
      await video.present(solidPicture(video.size, ORANGE));
      const shot = await display.screenshot(window);
      expect([shot.rgbAt(0, 0), shot.rgbAt(shot.width - 1, shot.height - 1)]).toEqual([ORANGE, ORANGE]);
    });
    expect([first, video.size]).toEqual(Array(2).fill({ width, height }));
  });

  it("covers the whole screen in black before its first frame", async () => {
    await openStillPlayer({ ...WINDOW, size: { width: 700, height: 500 } }, ORANGE, { title: "behind" });
    await display.findWindow("behind");
    const host = { title: "black", report: () => {}, onCommand: () => {} };
    const video = await openVideo({ kind: "sdl", fullscreen: true, vsync: true }, host);
    onTestFinished(() => video.close());
    // As in a warm-up, no event is handled from here on.
    const brightest = ["-window", "root", "-format", "%[fx:maxima]", "info:"];
    expect([video.startsBlack, String(execFileSync("import", brightest))]).toEqual([true, "0"]);
  });

  it("stays black through the warm-up of a demo that starts in full screen", async () => {
    const slow = `import { existsSync } from "node:fs";
export default { name: "slow", params: {}, draw() {}, async create() {
  console.log("warming");
  while (!existsSync("go")) await new Promise((done) => setTimeout(done, 10));
} };`;
    const cwd = folderWith({
      "demo.yaml": "base: a.rocket\nmodules: [fx]\nscenes: [blank(color=#fa780a), slow]",
      "a.rocket": rocketDocument({
        "/scene": [
          [0, 0],
          [9000, 1],
        ],
      }),
      "fx/slow.ts": slow,
    });
    const args = ["play", ".", "--video=sdl,fullscreen=on,size=40x30", "--threads=1"];
    await new TaplineProcess(args, { cwd, env: display.env }).waitFor(/warming/);
    const middle = async () => (await display.screenshot()).rgbAt(400, 300);
    expect(await middle()).toEqual([0, 0, 0]);
    writeFiles(cwd, { go: "" });
    await eventually(async () => expect(await middle()).toEqual(ORANGE), 50);
  });

  it("plays on when it is touched", async () => {
    const env = { ...display.env, SDL_MOUSE_TOUCH_EVENTS: "1" };
    const args = ["--module=blank", "--defaults", "--go", "--title=touched", "--video=sdl,size=64x64", "--threads=1"];
    const playing = new TaplineProcess(args, { env });
    const window = await display.findWindow("touched");
    await display.xdotool("mousemove", "--window", window, "30", "30", "click", "1");
    await playing.waitFor(/FPS/);
    await display.xdotool("key", "Escape");
    expect(await playing.ended).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/Ignored|TypeError/) });
  });

  it("is paced though the driver has no vsync", async () => {
    const { video } = await openStillPlayer({ ...WINDOW, size: { width: 32, height: 32 } }, ORANGE);
    const started = performance.now();
    for (let frame = 0; frame < 15; frame++) await video.present(solidPicture(video.size, ORANGE));
    expect(performance.now() - started).toBeGreaterThan(180);
  });
});
