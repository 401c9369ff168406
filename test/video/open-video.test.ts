import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HEADLESS_SDL } from "../../src/support/sdl.ts";
import { connectorIndex } from "../../src/video/drm-video.ts";
import { fitSize } from "../../src/video/fit-size.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { solidPicture } from "./solid-picture.ts";
import { openStillPlayer } from "./still-player.ts";

const BLACK = [0, 0, 0];

describe("sizes", () => {
  it.each([
    [800, 600, undefined, 800, 600],
    [800, 600, 16 / 9, 800, 450],
    [800, 600, 1, 600, 600],
    [16384, 1000, undefined, 8192, 500],
    [10, 10, 1000, 10, 1],
  ])("fits %ix%i at ratio %s as %ix%i", (areaWidth, areaHeight, ratio, width, height) => {
    expect(fitSize({ width: areaWidth, height: areaHeight }, ratio)).toEqual({ width, height });
  });
});

describe("mem video", () => {
  it("lets the event loop run even when unpaced", async () => {
    const { video } = await openStillPlayer({ kind: "mem", size: { width: 4, height: 4 } }, BLACK);
    let ran = false;
    setImmediate(() => {
      ran = true;
    });
    await video.present(solidPicture(video.size, BLACK));
    expect(ran).toBe(true);
  });

  it("runs no faster than its fps", async () => {
    const started = performance.now();
    const { video } = await openStillPlayer({ kind: "mem", size: { width: 4, height: 4 }, fps: 100 }, BLACK);
    for (let frame = 0; frame < 12; frame++) await video.present(solidPicture(video.size, BLACK));
    expect(performance.now() - started).toBeGreaterThan(100);
  });
});

describe("without a display", () => {
  Object.assign(process.env, HEADLESS_SDL, { SDL_VIDEODRIVER: "absent" });

  it("falls back to a page and says why", async () => {
    const { video, reports, url } = await openStillPlayer(undefined, BLACK);
    expect(video.kind).toBe("web");
    expect(reports[0]).toMatch(/^No window: (there is no display|@kmamal\/sdl)/);
    expect(await (await fetch(url)).text()).toContain("<canvas");
  });

  it("refuses a window that was asked for", async () => {
    const opening = openStillPlayer({ kind: "sdl", fullscreen: false, vsync: true }, BLACK);
    await expect(opening).rejects.toThrow(/^Cannot open sdl video: .*--video=web/);
  });
});

describe("drm video", () => {
  it("names a missing device, a wrong one and a bad mode", async () => {
    const folder = temporaryFolder();
    const dev = join(folder, "card0");
    await expect(openStillPlayer({ kind: "drm", dev }, BLACK)).rejects.toThrow(`there is no DRM device at ${dev}`);
    await expect(openStillPlayer({ kind: "drm", dev: folder }, BLACK)).rejects.toThrow("is not a DRM device");
    await expect(openStillPlayer({ kind: "drm", dev, mode: "big" }, BLACK)).rejects.toThrow("like 1920x1080");
  });

  it("finds a connector by name or number, or lists them", () => {
    const connected = ["eDP-1", "HDMI-A-1"];
    expect([connectorIndex(connected, "hdmi-a-1"), connectorIndex(connected, "0")]).toEqual([1, 0]);
    expect(() => connectorIndex(connected, "2")).toThrow("Connected: eDP-1, HDMI-A-1");
  });
});
