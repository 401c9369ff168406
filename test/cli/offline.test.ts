import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { createProgram } from "../../src/cli/program.ts";
import { playBack, writeClick } from "../export/fixtures.ts";
import { describeWith, program } from "../support/requirements.ts";
import { digest } from "../support/rig.ts";
import { TAPLINE, TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const captures = fileURLToPath(new URL("../fixtures/rocket/captures/", import.meta.url));
const fadeWith = (base: string) =>
  `--module=${readFileSync(join(captures, "fade.settings"), "utf8").trim()}`.concat(base);
const FADE = [fadeWith(""), "--set", `base=${join(captures, "fade.rocket")}`];
const HEADLESS = ["--video=mem,size=64x36,fps=60", "--audio=mem"];
const SMALL = ["--size", "32x18"];

describe("replaying", () => {
  it.each(["qt", "emoon"])(
    "plays rototiller's command line with the tracks exported from %s, and ends",
    async (editor) => {
      const folder = temporaryFolder();
      const settings = ["--set", `base=${join(captures, editor, "export")}`, "--print-pipes", "--defaults", "--go"];
      const { status, stdout, stderr } = await tapline([fadeWith(",connect=off"), ...HEADLESS, ...settings], {
        cwd: folder,
      });
      expect(status).toBe(0);
      expect(stdout).toMatch(
        /^tapline --seed=0x1 --module=.rkt\(scenes=\[compose\(layers=\[plasma, plato\]\), blinds, mixer/,
      );
      expect(stdout).toContain(" /module/rkt/scenes/[0]/compose/layers/[1]/plato/spin_rate: 0.1\n");
      expect(stdout).toContain(" /module/rkt/scenes/[1]/blinds/count: 4\n");
      expect(stderr).toMatch(/^(FPS: \d+\n)+$/);
      expect(readdirSync(folder)).toEqual([]);
    },
  );

  it("says where it looked when there are no tracks", async () => {
    const folder = temporaryFolder();
    const demo = new TaplineProcess(["--module=rkt,scenes=plasma,connect=off", ...HEADLESS], { cwd: folder });
    await demo.waitFor(/FPS/);
    expect(demo.output).toContain(`There are no tracks at ${join(folder, "rkt_")}*.track`);
    expect((await demo.stop()).status).toBe(0);
  });
});

describe("render", () => {
  it("draws to the demo's end, the same on 1 and 2 threads, in shards and frame by frame", async () => {
    const render = async (...more: string[]) =>
      (await tapline(["render", ...FADE, ...SMALL, "--fps=10", "--out=-", ...more])).bytes;
    const whole = await render("--threads=1");
    const frame = 32 * 18 * 4;
    expect(whole.length).toBe(58 * frame);
    const shards = await Promise.all([1, 2, 3].map((index) => render("--threads=2", `--shard=${index}/3`)));
    expect(digest(Buffer.concat(shards))).toBe(digest(whole));
    expect(digest(await render("--at=r50"))).toBe(digest(whole.subarray(30 * frame, 31 * frame)));
  });

  it("ends with its figures, after the pipes, contexts and profile", async () => {
    const flags = [
      "--out=null",
      "--from=r48",
      "--to=r49",
      "--json",
      "--print-pipes",
      "--print-module-contexts",
      "--profile",
    ];
    const { stdout } = await tapline(["render", ...FADE, ...SMALL, ...flags]);
    expect(stdout).toContain(" /module/rkt/scenes/[2]/mixer/a_module/ref: ref\n");
    expect(stdout).toMatch(/ \/module\/rkt\/scenes\/\[2\]\/mixer\/T: 0\.50\d+\n/);
    expect(stdout).toMatch(/\d\.\d\d +4 {2}\/module\/rkt\/scenes\/\[1\]\/blinds\n/);
    expect(JSON.parse(stdout.trim().split("\n").at(-1)!)).toEqual({
      frames: 4,
      seconds: expect.any(Number),
      fps: expect.any(Number),
    });
  });
});

describeWith([program("parallel"), program("ffmpeg")], "rendering with GNU parallel", () => {
  it("gives shards that join into the whole", async () => {
    const cwd = temporaryFolder();
    const render = ["render", "--module=plasma", ...SMALL, "--to=1"];
    const jobs = [process.execPath, TAPLINE, ...render, "--shard={}/3", "--out=part-{}.y4m", ":::", "1", "2", "3"];
    expect(spawnSync("parallel", ["--will-cite", "--quote", ...jobs], { cwd }).status).toBe(0);
    await tapline([...render, "--out=whole.y4m"], { cwd });
    expect((await tapline(["join", "joined.y4m", "part-3.y4m", "part-1.y4m"], { cwd })).status).toBe(2);
    expect((await tapline(["join", "joined.y4m", "part-3.y4m", "part-1.y4m", "part-2.y4m"], { cwd })).status).toBe(0);
    expect(digest(readFileSync(join(cwd, "joined.y4m")))).toBe(digest(readFileSync(join(cwd, "whole.y4m"))));
  });
});

describeWith([program("ffmpeg"), program("ffprobe")], "a video with music", () => {
  // The rows that fall latest and earliest against the frames.
  it.each([
    ["60", 1 / 60, 7],
    ["60", 1 / 60, 5],
    ["29.97", 1001 / 30000, 9],
    ["29.97", 1001 / 30000, 5],
  ])(
    "at %s fps has a click within half a frame of the cut at its row, whole and joined: %#",
    async (fps, frame, row) => {
      const cwd = temporaryFolder();
      const keys = `<key row="0" value="0"/><key row="${row}" value="1"/><key row="12" value="99999"/>`;
      writeFileSync(
        join(cwd, "a.rocket"),
        `<sync><tracks><track name="/scene">${keys.replaceAll("/>", ' interpolation="0"/>')}</track></tracks></sync>`,
      );
      writeFileSync(
        join(cwd, "demo.yaml"),
        "base: a.rocket\nmusic: click.wav\nscenes:\n  0: blank\n  1: blank(color=#ffffff)\n",
      );
      writeClick(join(cwd, "click.wav"), row * 0.06, 1);
      const render = (...more: string[]) =>
        tapline(["render", "demo.yaml", ...SMALL, `--fps=${fps}`, ...more], { cwd });
      await Promise.all([
        render("--out=whole.mp4"),
        ...[1, 2, 3].map((part) => render(`--shard=${part}/3`, `--out=${part}.mp4`)),
      ]);
      await tapline(["join", "joined.mp4", "1.mp4", "2.mp4", "3.mp4", "--demo=demo.yaml"], { cwd });
      for (const name of ["whole.mp4", "joined.mp4"]) {
        const { times, greys, click } = playBack(join(cwd, name));
        expect(Math.abs(times[greys.findIndex((grey) => grey > 128)]! - click!), name).toBeLessThanOrEqual(frame / 2);
      }
    },
  );
});

describe("bad input", () => {
  it.each([
    [["--module=moire,rigns=3"], '/module/moire: unknown setting "rigns". Did you mean "rings"?'],
    [["--module=plasma", "--video=sld"], '/video: unknown video output "sld". Did you mean "sdl"?'],
    [["--module=plasma", "--video=mem,size=9000x10"], "past the limit of 8192 pixels"],
    [["--module=plasma", "--seed=xyz"], '--seed: "xyz" is not a seed'],
    [["tracks", "rename", "demo.rocket", "/my", "scene", "/x"], "too many arguments for 'rename'"],
    [["paly", "demo.yaml"], 'unknown command "paly". Did you mean "play"?'],
    [["good.yaml"], 'put "play" or "edit" before it'],
    [["moire(rings=3)"], 'put "--module" before it'],
    [["play"], `missing required argument 'demo'. See "tapline play --help".`],
    [["tracks", "dump", "a", "--jsno"], 'Did you mean --json? See "tapline tracks dump --help".'],
    [["render", "--module=plasma", "-o", "null"], "has no end. Give --to"],
    [["play", "absent.yaml"], "absent.yaml: there is no such demo file"],
    [["play", "bad.yaml"], "bad.yaml:2: /scenes/[0]: unknown module"],
    [["play", "good.yaml", "--set", "bmp=3"], 'unknown setting "bmp". Did you mean "bpm"?'],
    [["play", "good.yaml", "--set", "base=nowhere/demo"], "The base does not exist"],
    [["play", "good.yaml", "--set", "music=bad.yaml", ...HEADLESS], "bad.yaml: "],
    [["render", "good.yaml", "--set", "music=absent.ogg", "--at=0", "--out=null"], "the music file does not exist"],
    [["render", "--module=plasma", "--out=null"], "has no end. Give --to"],
    [["render", "--module=plasma", "--at=0", "--out=a.gif"], "a.gif"],
    [["render", "--module=plasma", "--at=0", "--out=null", "--threads=0"], "from 1 to 256"],
    [["modules", "plasam"], 'Did you mean "plasma"?'],
  ])("exits 2 with one line: %j", async (args, message) => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, "bad.yaml"), "scenes:\n  0: plsma\n");
    writeFileSync(join(cwd, "good.yaml"), `base: ${JSON.stringify(join(captures, "fade.rocket"))}\nscenes: [plasma]\n`);
    const { status, stderr } = await tapline(args, { cwd });
    expect(
      stderr
        .replace(/^FPS.*\n/gm, "")
        .trim()
        .split("\n"),
    ).toEqual([expect.stringContaining(message)]);
    expect(status).toBe(2);
  });
});

describe("help", () => {
  it("has an example for every command", () => {
    const commands = [createProgram()];
    for (const command of commands) {
      commands.push(...command.commands);
      let help = "";
      command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
      expect(help, command.name()).toMatch(/Examples?:\n {2}tapline /);
    }
  });

  it("describes a module as text and as JSON", async () => {
    expect((await tapline(["modules", "Moire"])).stdout).toContain("rings=20  (float; tap n_rings; 5 to 100)");
    const all = JSON.parse((await tapline(["modules", "--json"])).stdout);
    expect(all).toContainEqual(expect.objectContaining({ name: "moire", overlay: true }));
  });
});

it.runIf(process.platform === "linux")("says that there is no window in one line, with no noise from SDL", async () => {
  const env = { PATH: process.env.PATH };
  const { status, stderr } = await tapline(["--module=plasma", "--video=sdl", "--audio=mem"], { env });
  expect([status, stderr.trim().split("\n")]).toEqual([1, [expect.stringContaining("Cannot open sdl video")]]);
});

it("rounds the ranges that it prints", async () => {
  expect((await tapline(["modules", "blinds"])).stdout).toContain("0 to 6.283)");
});
