import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { openForEditing } from "../../src/cli/edit.ts";
import { openOfflineShow } from "../../src/cli/offline-show.ts";
import { clipsOnShow } from "../../src/rkt/clip-frames.ts";
import type { Sequencer } from "../../src/rkt/sequencer.ts";
import { loadDemo, OFFLINE } from "../../src/session/production.ts";
import { chromium } from "../support/browser.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { firefoxPath, launchFirefox } from "../support/firefox.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith, program } from "../support/requirements.ts";
import { digest } from "../support/rig.ts";
import { sdl } from "../support/sdl.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { B_FRAMES, countAt, counter, makeClip } from "./make-clip.ts";

const H264 = `${B_FRAMES} -crf 4 -pix_fmt yuv420p`;
const SIZE = { width: 32, height: 18 };

/** A demo that shows each of its scenes for one second, at 16 rows a second. */
function demoOf(scenes: string[], tracks: Record<string, number[][]> = {}): string {
  const keys = [...scenes.map((_, slot) => [16 * slot, slot]), [16 * scenes.length, 99999]];
  return folderWith({
    "demo.yaml": `bpm: 120\nrpb: 8\nbase: keys.rocket\nscenes: ${JSON.stringify(scenes)}\n`,
    "keys.rocket": rocketDocument({ "/scene": keys, ...tracks }),
  });
}

const showOf = async (folder: string) => openOfflineShow(await loadDemo(folder, {}, OFFLINE), SIZE, 1);
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, step) => first + step);

/** The processes whose command line has some text in it. */
function processesWith(text: string): string[] {
  return readdirSync("/proc").filter((id) => {
    try {
      return /^\d+$/.test(id) && readFileSync(`/proc/${id}/cmdline`, "utf8").includes(text);
    } catch {
      return false;
    }
  });
}

describeWith([program("ffmpeg")], "a demo with clips", () => {
  test("needs only the frames that its timeline can show", async () => {
    const folder = demoOf(
      ["ref(scene=1, offset=3.05, speed=-0.2)", "video(file=a.mp4)", "video(file=a.mp4, start=-2)"],
      {
        "/scenes/[2]/video:start": [
          [32, -2],
          [40, -3],
        ],
      },
    );
    makeClip(folder, "a.mp4", counter(63), H264);
    const clips = await clipsOnShow((await showOf(folder)).show as Sequencer);
    expect(clips.get("a.mp4")?.frames).toEqual([...range(9, 21), ...range(27, 31), ...range(39, 45), ...range(54, 61)]);
  });

  test("has a clip's first frame in hand at the cut to its scene", async () => {
    const folder = demoOf(["blank", "blank", "blank", "ref(scene=4, offset=1.5)", "video(file=a.mp4)"]);
    makeClip(folder, "a.mp4", counter(60), H264);
    const { show, picture } = await showOf(folder);
    await show.warmUp(picture);
    const play = (time: number) => show.stage.draw(picture, time, show.record).loading;
    // Nothing draws the clip, so only its cue can bring the frame.
    const { playback } = (show as Sequencer).scenes.get(4)!.state as { playback: { cache: { held: Set<number> } } };
    await eventually(() => expect([play(2), playback.cache.held.has(45)]).toEqual([false, true]));
    expect([play(3), countAt(picture.pixels)]).toEqual([false, 45]);
  });

  test("gets one message from check for each bad clip", async () => {
    const folder = demoOf(["gone.mp4", "notes.mp4", "p%d.png", "gone%d.png"].map((file) => `video(file=${file})`));
    writeFileSync(join(folder, "notes.mp4"), "Remember the greetings");
    makeClip(folder, "p%d.png", counter(9));
    writeFileSync(join(folder, "p7.png"), "half a picture");
    const { status, stdout } = await tapline(["check", folder]);
    expect(status).toBe(1);
    expect(stdout.split("\n").filter((line) => line.includes(": error: "))).toEqual([
      expect.stringMatching(/gone\.mp4 does not exist/),
      expect.stringMatching(/gone%d\.png does not exist/),
      expect.stringMatching(/notes\.mp4 is damaged or is not a clip/),
      expect.stringMatching(/p7\.png is damaged/),
    ]);
  });

  test("needs ffmpeg for a movie alone", async () => {
    const folder = demoOf(["video(file=a.gif)", "video(file=p%d.png)", "video(file=a.mp4)"]);
    for (const name of ["a.gif", "p%d.png", "a.mp4"]) makeClip(folder, name, counter(3));
    const { stdout } = await tapline(["check", folder], { env: { PATH: "" } });
    expect(stdout.match(/: error: .*/g)).toEqual([
      expect.stringMatching(/a\.mp4 needs ffmpeg, which is not installed/),
    ]);
  });

  test("gives the same frames through a plain pipe, as on Windows or with no temporary folder", async () => {
    const folder = demoOf(["video(file=a.mp4)"]);
    makeClip(folder, "a.mp4", "testsrc2=s=320x180:r=30:d=1", H264);
    const render = async (name: string, TMPDIR: string) => {
      const words = ["render", folder, "--size=32x18", "--fps=30", `--out=${join(folder, name)}`];
      expect((await tapline(words, { env: { ...process.env, TMPDIR } })).status).toBe(0);
      return digest(readFileSync(join(folder, name)));
    };
    expect(await render("plain.rgba", join(folder, "a.mp4"))).toBe(await render("direct.rgba", folder));
    expect(readdirSync(folder).filter((name) => name.includes("tapline-"))).toEqual([]);
  });

  test("follows a changed clip and a changed picture while it is edited", async () => {
    const folder = demoOf(["video(file=a.mp4)", "video(file=p%d.png, fps=10, start=1)"]);
    makeClip(folder, "a.mp4", counter(10), H264);
    makeClip(folder, "next.mp4", `${counter(10)},reverse`, H264);
    makeClip(folder, "p%d.png", counter(6));
    const spy = vi.spyOn(console, "error").mockImplementation(() => {});
    const options = { video: "mem,size=32x18,fps=100", audio: "mem", threads: 1, set: ["listen=off", "connect=off"] };
    const live = await openForEditing(folder, options);
    const { player } = live.session!;
    let count = -1;
    player.drawn.subscribe(({ picture }) => (count = countAt(picture.pixels)));
    const running = live.run();
    onTestFinished(async () => {
      player.stop();
      await running;
      spy.mockRestore();
    });
    const shows = (expected: number) => eventually(() => expect(count).toBe(expected));
    await eventually(() => expect(count).not.toBe(-1));
    player.clock.setPaused(true);
    player.seek(0.25);
    await shows(2);
    renameSync(join(folder, "next.mp4"), join(folder, "a.mp4"));
    await shows(7);
    player.seek(1.15);
    await shows(1);
    copyFileSync(join(folder, "p6.png"), join(folder, "p2.png"));
    await shows(5);
  });

  test.runIf(process.platform === "linux").each(["SIGINT", "SIGKILL"] as const)(
    "leaves no ffmpeg after %s",
    async (signal) => {
      const folder = demoOf(["video(file=a.mkv)"]);
      const clip = makeClip(folder, "a.mkv", "color=s=320x180:d=8", "-c:v libx264 -preset ultrafast");
      const args = [
        "render",
        `--module=video(file=a.mkv, speed=0)`,
        "--out=null",
        "--size=8x8",
        "--to=900000",
        "--threads=1",
      ];
      const rendering = new TaplineProcess(args, { cwd: folder });
      await eventually(
        () => expect(processesWith(clip).filter((id) => processesWith("rawvideo").includes(id))).not.toEqual([]),
        100,
      );
      rendering.child.kill(signal);
      expect((await rendering.ended).stderr).not.toMatch(/damaged/);
      await eventually(() => expect(processesWith(clip)).toEqual([]), 100);
    },
  );
});

const firefox = { name: "firefox-esr", met: firefoxPath !== undefined };

describeWith([program("ffmpeg"), program("unzip"), sdl, chromium, firefox], "a release with clips", () => {
  test("gives render's bytes as a zip with no ffmpeg, and as a page", { timeout: 600_000 }, async () => {
    const folder = demoOf([
      "compose(layers=[video(file=a.mp4, speed=-1.5), video(scale=0.3)])",
      "compose(layers=[image(file=a.gif), video(file=a.gif, scale=0.7, rotation=0.1)])",
      "compose(layers=[ref(scene=0, offset=-1, speed=0.7), video(file=frames%02d.png, fps=7, scale=0.5)])",
    ]);
    makeClip(folder, "a.mp4", "testsrc2=s=64x36:r=30:d=4", B_FRAMES);
    makeClip(folder, "a.gif", "testsrc=s=40x30:r=10:d=1");
    makeClip(folder, "frames%02d.png", "testsrc2=s=40x30:r=5:d=1:alpha=100,format=rgba");
    const RENDER = ["--out=-", "--size=64x36", "--fps=7", "--threads=1"];
    const { bytes } = await tapline(["render", folder, ...RENDER]);
    const frames = range(0, 20).map((frame) => digest(bytes.subarray(frame * 9216, (frame + 1) * 9216)));
    expect(new Set(frames).size).toBeGreaterThan(18);
    for (const out of ["party.zip", "party.html"]) {
      const { status, stderr } = await tapline(["pack", ".", "--out", out], { cwd: folder });
      expect(status, stderr).toBe(0);
    }
    rmSync(join(folder, "a.mp4"));

    execFileSync("unzip", ["-q", "party.zip"], { cwd: folder });
    const release = { cwd: join(folder, "party"), env: { PATH: "" } };
    const player = join(release.cwd, "player", "dist", "tapline.js");
    const played = await new TaplineProcess(["render", "demo/release.yaml", ...RENDER], release, player).ended;
    expect(digest(played.bytes), played.stderr).toBe(digest(bytes));

    const url = pathToFileURL(join(folder, "party.html")).href;
    const backwards = `Promise.all(${JSON.stringify(range(0, 20).reverse())}.map(async (frame) => {
      const hash = await crypto.subtle.digest("SHA-1", await tapline.frameAt(frame / 7, 64, 36));
      return [...new Uint8Array(hash)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
    }))`;
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true, screen: SIZE, viewport: SIZE });
    await page.goto(url);
    expect(await page.evaluate(backwards)).toEqual(frames.toReversed());
    const other = await launchFirefox();
    onTestFinished(() => other.close());
    await other.open(url);
    expect(await other.evaluate(backwards)).toEqual(frames.toReversed());
  });
});
