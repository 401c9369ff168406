import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { decodeMusic, type Format } from "../../src/audio/decode-music.ts";
import { AssetUse } from "../../src/pack/asset-use.ts";
import { launcherFor } from "../../src/pack/launcher.ts";
import { Licenses } from "../../src/pack/licenses.ts";
import { stagePackages } from "../../src/pack/stage-packages.ts";
import { Staging } from "../../src/pack/staging.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { TINT_MODULE } from "../support/author-module.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { findProgram } from "../support/find-program.ts";
import { describeWith, program } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { TAPLINE, TaplineProcess, tapline } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { type Display, startDisplay, xvfb } from "../support/xvfb.ts";

const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
const square = (color: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="${color}"/></svg>`;
const TRACKS = rocketDocument({
  "/scene": [
    [0, 0],
    [8, 1],
    [16, 2],
    [24, 3],
    [32, 99999],
  ],
  "/scenes/[1]/compose:layers/[0]/moire/n_rings": [
    [8, 5, 2],
    [16, 33.3],
  ],
});
const SMALL = { "demo.yaml": "base: a.rocket\nscenes: [plasma, blank, blank, blank]", "a.rocket": TRACKS };

describeWith([sdl, ...xvfb, ...["unzip", "strace", "ffmpeg", "readelf"].map(program)], "a release", () => {
  let root: string;
  let release: string;
  let display: Display;
  let frames: Buffer;
  const RENDER = ["--out", "-", "--size", "64x36", "--fps", "8"];

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "tapline-"));
    const work = join(root, "work");
    writeFiles(work, {
      "demo/demo.yaml": `title: "Party: #1"\nseed: 0x2a\nbpm: 120\nconnect: on\nbase: ../sync/demo\nmusic: ../song.aiff
modules: [../effects]
scenes:
  0: image(file=../art/logo.svg, fit=cover)
  1: compose(layers=[moire(color=[level(band=all), 1, 1]), text(string="Grüße, все")])
  2: mixer(position=0.5, a_module=image(file=art/logo.svg), b_module=image(file=${JSON.stringify(join(work, "far.svg"))}))
  3: tint`,
      "demo/art/logo.svg": square("blue"),
      "demo/art/level.txt": "200",
      "demo/notes.txt": "private",
      "art/logo.svg": square("red"),
      "far.svg": square("lime"),
      "keys.rocket": TRACKS,
    });
    writeFiles(join(work, "effects"), TINT_MODULE);
    const run = (...args: string[]) => execFileSync(process.execPath, [TAPLINE, ...args], { cwd: work });
    execFileSync("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "sine=220:d=2", join(root, "song.aiff")]);
    cpSync(join(root, "song.aiff"), join(work, "song.aiff"));
    run("tracks", "convert", "keys.rocket", "sync/demo");
    frames = run("render", "demo", ...RENDER);
    run("pack", "demo", "--out", "../my party.zip", "--max-size", "160x160");
    rmSync(work, { recursive: true });
    execFileSync("unzip", ["-q", "my party.zip", "-d", "a folder"], { cwd: root });
    execFileSync("chmod", ["-R", "a-w", join(root, "a folder")]);
    chmodSync(root, 0o755);
    release = join(root, "a folder", "my-party");
    display = await startDisplay("320x180");
  }, 300_000);

  afterAll(async () => {
    await display?.close();
    execFileSync("chmod", ["-R", "u+w", root]);
    rmSync(root, { recursive: true });
  });

  /** Starts the launcher from elsewhere, as a user who cannot write to it, with nothing on the PATH. */
  function launch(env: Record<string, string>, ...args: string[]) {
    const folder = folderWith({});
    chmodSync(folder, 0o777);
    const log = join(folder, "calls");
    const watch = ["-f", "--seccomp-bpf", "-o", log, "-e", "trace=socket,bind,listen,openat"];
    const child = spawn(findProgram("strace")!, [...watch, join(release, "my-party.sh"), ...args], {
      ...{ ...NOBODY, cwd: "/", detached: true },
      env: { PATH: "/nowhere", SDL_AUDIODRIVER: "dummy", ...env },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    onTestFinished(() => void (child.exitCode === null && process.kill(-child.pid!, "SIGKILL")));
    return once(child, "close").then(([status]) => ({ status, output, calls: readFileSync(log, "utf8") }));
  }

  test("ends by itself, with sound, its own SDL and no socket but the display's", async () => {
    const { status, output, calls } = await launch(display.env);
    expect(output.replace(/FPS: \d+\n/g, "")).toBe("");
    expect(status).toBe(0);
    expect(calls).toMatch(/player\/.*libSDL2[^\n]*(= \d|unfinished)/);
    expect(calls).not.toMatch(/AF_INET|listen\(/);
  });

  test("fills the screen, and quits on Esc", async () => {
    // So slow that it cannot end first.
    const ended = launch(display.env, "--set", "bpm=0.1");
    await display.findWindow("Party: #1");
    await eventually(async () => {
      const { rgbAt } = await display.screenshot();
      for (const [x, y] of [
        [2, 2],
        [317, 177],
      ])
        expect(rgbAt(x!, y!)).toEqual([255, 0, 0]);
    }, 50);
    await display.xdotool("key", "Escape");
    expect((await ended).status).toBe(0);
  });

  test("with no display it says so, and serves no page", async () => {
    const { status, output, calls } = await launch({});
    expect([status, output]).toEqual([1, expect.stringContaining("there is no display")]);
    expect(output).not.toContain("--video=web");
    expect(await launch({}, "--video=web")).toMatchObject({
      status: 2,
      output: expect.stringContaining("no web video"),
    });
    expect(calls).not.toMatch(/AF_INET|listen\(/);
  });

  test("draws no larger than it was packed to", () => {
    for (const file of ["my-party.sh", "README.txt"]) {
      expect(readFileSync(join(release, file), "utf8")).toContain("--video=sdl,fullscreen=on,max_size=160x160");
    }
  });

  test("holds or names every library that its programs ask for", () => {
    const files = readdirSync(release, { recursive: true, encoding: "utf8" });
    const programs = files.filter((name) => /(^player\/|\.)node$|\.so[.\d]*$/.test(name));
    const listing = execFileSync("readelf", ["--dynamic", ...programs], { cwd: release, encoding: "utf8" });
    const needed = [...listing.matchAll(/\(NEEDED\).*\[(.+)\]/g)].map((match) => match[1]!);
    const named = readFileSync(join(release, "README.txt"), "utf8").split(/\s+/);
    expect(needed).toContain("libc.so.6");
    expect(needed.filter((name) => !named.includes(name) && !files.includes(`player/lib/${name}`))).toEqual([]);
  });

  test("has the licence of the font that is built into the player", () => {
    const text = readFileSync(join(release, "licenses/tapline-bundled/licenses.txt"), "utf8");
    expect(text).toMatch(/JetBrains Mono[\s\S]*SIL Open Font License/);
    expect(text).toContain("htmlparser2/LICENSE");
  });

  test("draws the frames of the original and has its samples, though the original is gone", async () => {
    const args = ["player/dist/tapline.js", "render", "demo/release.yaml", ...RENDER];
    const packed = execFileSync(join(release, "player/node"), args, { cwd: release, env: { PATH: "" } });
    expect([packed.length, packed.equals(frames)]).toEqual([64 * 36 * 4 * 16, true]);
    const [before, after] = await Promise.all(
      [join(root, "song.aiff"), join(release, "data/music/song.flac")].map((path) => decodeMusic(path)),
    );
    const worst = before!.samples.reduce(
      (most, sample, at) => Math.max(most, Math.abs(sample - after!.samples[at]!)),
      0,
    );
    expect(after!.duration).toBe(before!.duration);
    expect(worst).toBe(0);
  });

  test("holds the licences and a read-me, and no compiler, server or stray file", () => {
    const files = readdirSync(release, { recursive: true, encoding: "utf8" }).join("\n");
    for (const part of ["node", "tapline", "fontsource-inter", "napi-rs-canvas"]) {
      expect(files).toContain(`licenses/${part}/LICENSE`);
    }
    expect(files).not.toMatch(
      /node_modules\/(esbuild|assemblyscript|ws|chokidar|@clack|.*jetbrains|.*decode-aac)|notes.txt|\.ts$/m,
    );
    expect(readFileSync(join(release, "licenses/INDEX.txt"), "utf8")).toMatch(/SDL2/);
    expect(readFileSync(join(release, "README.txt"), "utf8")).toMatch(/^Party: #1\n\nA demo of 0:02 .*my-party.sh/);
    expect(statSync(join(release, "my-party.sh")).mode & 0o111).toBe(0o111);
  });
});

describe("pack refuses, and leaves an older zip as it was,", () => {
  function expectUntouched(cwd: string) {
    expect(readdirSync(cwd).toSorted()).toEqual(["a.rocket", "demo.yaml", "demo.zip"]);
    expect(readFileSync(join(cwd, "demo.zip"), "utf8")).toBe("old");
  }

  test("when check finds errors", async () => {
    const cwd = folderWith({ ...SMALL, "demo.yaml": "base: a.rocket\nscenes: [plasma]", "demo.zip": "old" });
    const { status, stderr } = await tapline(["pack", ".", "--out", "demo.zip"], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/slot 1, which is empty[\s\S]*Cannot pack: check finds 3 errors/),
    ]);
    expectUntouched(cwd);
  });

  test("when SDL is missing", () => {
    const copy = folderWith({ "package.json": readFileSync(packagePath("package.json")) });
    cpSync(dirname(TAPLINE), join(copy, "dist"), { recursive: true });
    mkdirSync(join(copy, "node_modules"));
    for (const name of readdirSync(packagePath("node_modules")).filter((name) => name !== "@kmamal")) {
      symlinkSync(packagePath("node_modules", name), join(copy, "node_modules", name), "junction");
    }
    const cwd = folderWith({ ...SMALL, "demo.zip": "old" });
    const args = [join(copy, "dist", "tapline.js"), "pack", ".", "--out", "demo.zip"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot pack without SDL.* is not installed/)]);
    expectUntouched(cwd);
  });

  describeWith([sdl], "with SDL,", () => {
    test.each([
      ["from outside the demo's folder", 'assets.read("../fx/a.ts")', /no setting names it/],
      [
        "behind the host's back",
        'require("node:fs").readFileSync("a.rocket")',
        /does not play by itself[\s\S]*a.rocket/,
      ],
    ])("when a module reads a file %s", async (_, read, message) => {
      const module = `export default { name: "a", params: {}, create: ({ assets }) => ${read}, draw() {} };`;
      const yaml = "base: a.rocket\nmodules: [../fx]\nscenes: [a, a, a, a]";
      const cwd = join(folderWith({ "fx/a.ts": module }), "demo");
      writeFiles(cwd, { ...SMALL, "demo.yaml": yaml, "demo.zip": "old" });
      const { status, stderr } = await tapline(["pack", ".", "--out", "demo.zip"], { cwd });
      expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
      expectUntouched(cwd);
    });

    test("at Ctrl-C", async () => {
      const [cwd, scratch] = [folderWith({ ...SMALL, "demo.zip": "old" }), folderWith({})];
      const running = new TaplineProcess(["pack", ".", "--out", "demo.zip"], { cwd, env: { TMPDIR: scratch } });
      const isWriting = (name: string) => name.endsWith(".partial") && statSync(join(cwd, name)).size > 0;
      await eventually(() => expect(readdirSync(cwd).some(isWriting)).toBe(true), 50);
      expect((await running.stop()).stderr).toContain("Interrupted");
      expectUntouched(cwd);
      expect(readdirSync(scratch)).toEqual([]);
    });
  });
});

describeWith([sdl, program("ffmpeg")], "the packages of a release", () => {
  function staged(music: Format | undefined) {
    const staging = new Staging();
    onTestFinished(() => staging.remove());
    stagePackages(new AssetUse(), music, staging, new Licenses(staging));
    return staging;
  }

  test("have no canvas, font or decoder for a demo that needs none", () => {
    const names = [...staged(undefined).files.keys()].filter((name) => name.includes("node_modules")).join("\n");
    expect(names).toContain("@kmamal/sdl/dist/sdl.node");
    expect(names).not.toMatch(/node_modules\/(@napi-rs|@fontsource|@?audio)/);
  });

  test.each(["wav", "mp3", "oga", "opus"] as const)("decode %s music with its one decoder", (format) => {
    const staging = staged(format);
    const cwd = folderWith(SMALL);
    const codec = format === "oga" ? ["-c:a", "libvorbis"] : [];
    execFileSync("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "sine=d=2", ...codec, `a.${format}`], { cwd });
    const args = [staging.pathOf("player/dist/tapline.js"), "check", ".", "--set", `music=a.${format}`];
    expect(spawnSync(process.execPath, args, { cwd, env: { PATH: "" }, encoding: "utf8" }).stdout).toContain(
      "0 errors",
    );
    expect(readdirSync(staging.pathOf("player/node_modules/@audio"))).toHaveLength(2);
  });
});

test("Windows gets a batch file, and macOS a script that the Finder runs", () => {
  expect(launcherFor("a", "win32")).toMatchObject({
    name: "a.cmd",
    text: expect.stringContaining('play "%~dp0demo\\release.yaml"'),
  });
  expect(launcherFor("a", "darwin")).toMatchObject({
    name: "a.command",
    text: expect.stringContaining("DYLD_LIBRARY_PATH"),
  });
});
