import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ProgressBar } from "../../src/export/progress-bar.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { type Colour, ffmpeg, gradient, painter, probe, render, SIZE, writeClick } from "./fixtures.ts";

const PROGRAM = ["--import", "tsx", fileURLToPath(new URL("render-process.ts", import.meta.url))];
const posix = { name: "POSIX signals", met: process.platform !== "win32" };

async function rawFrames(first: number, count: number): Promise<Buffer> {
  const draw = painter(gradient);
  const frames = [];
  for (let i = first; i < first + count; i++) frames.push(Buffer.from((await draw(i / 60)).pixels));
  return Buffer.concat(frames);
}

function start(...args: string[]) {
  const child = spawn(process.execPath, [...PROGRAM, ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

function keepsOlderFile(ending: string): void {
  test.each(["failure", "abort"])(`a %s keeps an older .${ending} and leaves nothing else`, async (kind) => {
    const folder = temporaryFolder();
    const out = join(folder, `out.${ending}`);
    writeFileSync(out, "older");
    const controller = new AbortController();
    const paint = painter(gradient);
    const draw = (seconds: number) => {
      if (seconds > 0.1 && kind === "failure") throw new Error("stopped");
      if (seconds > 0.1) controller.abort(new Error("stopped"));
      return paint(seconds);
    };
    await expect(render(out, { draw, signal: controller.signal })).rejects.toThrow("stopped");
    expect(readdirSync(folder)).toEqual([`out.${ending}`]);
    expect(readFileSync(out, "utf8")).toBe("older");
  });
}

describe("without ffmpeg", () => {
  keepsOlderFile("rgba");

  test("null draws every frame", async () => {
    const draw = vi.fn(painter(gradient));
    expect((await render("null", { draw, from: 1, to: 1.05 })).frames).toBe(3);
    expect(draw.mock.calls.flat()).toEqual([60 / 60, 61 / 60, 62 / 60]);
  });

  test(".rgba holds each frame, though the picture is reused", async () => {
    const out = join(temporaryFolder(), "out.RGBA");
    await render(out);
    expect(readFileSync(out).equals(await rawFrames(0, 12))).toBe(true);
  });

  test("a PNG sequence is lossless and numbered along the timeline", async () => {
    const folder = join(temporaryFolder(), "new 50%d");
    await render(join(folder, "f%05d.png"), { from: 1, to: 1.1, shard: { index: 2, count: 2 } });
    expect(readdirSync(folder).sort()).toEqual(["f00063.png", "f00064.png", "f00065.png"]);
    const context = createCanvas(SIZE.width, SIZE.height).getContext("2d");
    context.drawImage(await loadImage(readFileSync(join(folder, "f00064.png"))), 0, 0);
    const { data } = context.getImageData(0, 0, SIZE.width, SIZE.height);
    expect(Buffer.from(data).equals(await rawFrames(64, 1))).toBe(true);
  });

  test("a percent sign alone makes no sequence", async () => {
    const folder = temporaryFolder();
    await render(join(folder, "100%done.png"), { at: 3 });
    expect(readdirSync(folder)).toEqual(["100%done.png"]);
  });

  test.each([
    ["out.avi", /unknown output format/],
    ["still.png", /one frame, not 12/],
    ["nowhere/out.y4m", /folder does not exist/],
    ["folder.rgba", /it is a folder/],
    ["odd.mp4", /--size 34x16/],
  ])("refuses %s before drawing", async (name, message) => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, "folder.rgba"));
    const draw = vi.fn();
    await expect(render(join(folder, name), { draw, size: { width: 33, height: 16 } })).rejects.toThrow(message);
    expect(draw).not.toHaveBeenCalled();
  });

  test("says how to install ffmpeg", async () => {
    const folder = temporaryFolder();
    vi.stubEnv("PATH", folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(render(join(folder, "out.mp4"))).rejects.toThrow(/apt install ffmpeg/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("- writes the frames to stdout", async () => {
    const { stdout } = await promisify(execFile)(process.execPath, [...PROGRAM, "-", "5"], { encoding: "buffer" });
    expect(stdout.equals(await rawFrames(0, 300))).toBe(true);
  });

  test("a closed pipe ends cleanly", async () => {
    const child = start("-", "1000000");
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test.each([80, 20])("the progress bar gives the time left and fits %i columns", (columns) => {
    let shown = "";
    new ProgressBar({ columns, write: (text) => (shown = text) }, 400).update(100, 25);
    const line = shown.slice("\r".length, -"\x1b[K".length);
    expect(line.length).toBeLessThan(columns);
    expect(line).toMatch(columns === 80 ? /25% {2}100\/400 frames {2}4.0 fps {2}1:15 left/ : /25%/);
  });
});

describe.runIf(posix.met)("Ctrl-C", () => {
  test.each(["null", "-"])("stops a render to %s that nobody reads", async (out) => {
    const child = start(out, "1000000");
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
  });
});

describeWith([program("ffmpeg"), program("ffprobe")], "with ffmpeg", () => {
  keepsOlderFile("mp4");

  const BARS: Colour[] = [
    [255, 0, 0],
    [0, 255, 0],
    [0, 0, 255],
    [255, 255, 255],
    [0, 0, 0],
    [200, 120, 40],
  ];
  test.each(["mp4", "mkv", "webm", "y4m"])("colours survive .%s as BT.709", async (ending) => {
    const out = join(temporaryFolder(), `out.${ending}`);
    // Only .y4m takes odd sizes.
    const size = ending === "y4m" ? { width: 191, height: 15 } : { width: 192, height: 16 };
    await render(out, { size, to: 0.05, draw: painter((_, x) => BARS[x >> 5]!, size) });
    const decode = "scale=in_color_matrix=bt709:flags=accurate_rnd+full_chroma_int,format=rgb24";
    const pixels = ffmpeg("-i", out, "-vf", decode, "-f", "rawvideo", "-");
    expect(pixels.length).toBe(3 * size.width * size.height * 3);
    for (const [i, colour] of BARS.entries()) {
      const at = (8 * size.width + i * 32 + 16) * 3;
      for (const c of [0, 1, 2]) expect(Math.abs(pixels[at + c]! - colour[c]!)).toBeLessThanOrEqual(3);
    }
    if (ending === "y4m") return;
    const tags = { color_space: "bt709", color_primaries: "bt709", color_transfer: "bt709", color_range: "tv" };
    expect(probe(out, "-show_streams").streams).toMatchObject([{ pix_fmt: "yuv420p", ...tags }]);
  });

  test("refuses missing or corrupt music before drawing, and never overwrites the music", async () => {
    const folder = temporaryFolder();
    const draw = vi.fn();
    const withMusic = (out: string, name: string) =>
      render(join(folder, out), { draw, music: { path: join(folder, name), offset: 0 } });
    writeFileSync(join(folder, "bad.ogg"), "not music");
    writeClick(join(folder, "song.webm"), 0, 0.1, 48000);
    await expect(withMusic("out.mp4", "gone.ogg")).rejects.toThrow(/gone.ogg: the music file does not exist/);
    await expect(withMusic("out.mp4", "bad.ogg")).rejects.toThrow(/bad.ogg: cannot read the music/);
    await expect(withMusic("song.webm", "song.webm")).rejects.toThrow(/would replace the input/);
    expect(draw).not.toHaveBeenCalled();
  });

  test.runIf(posix.met)("passes on ffmpeg's complaint when it dies midway", async () => {
    const [tools, folder] = [temporaryFolder(), temporaryFolder()];
    const script = `#!/bin/sh\ncase "$*" in *-encoders*) echo " libx264 ";; *) echo "disk on fire" >&2; exit 1;; esac\n`;
    writeFileSync(join(tools, "ffmpeg"), script, { mode: 0o755 });
    vi.stubEnv("PATH", tools);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(render(join(folder, "out.mp4"), { to: 1000 })).rejects.toThrow(/out.mp4: disk on fire/);
    expect(readdirSync(folder)).toEqual([]);
  });
});
