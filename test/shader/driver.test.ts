import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { openForEditing } from "../../src/cli/edit.ts";
import { describeScene } from "../../src/scenes/server/describe-scene.ts";
import { FolderShaders } from "../../src/shader/node/folder-shaders.ts";
import { timeLimit } from "../../src/threads/time-limit.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { openRig } from "../support/open-rig.ts";
import { opengl } from "../support/opengl.ts";
import { describeWith, program } from "../support/requirements.ts";
import { pixelAt } from "../support/rig.ts";
import { sdl } from "../support/sdl.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { startDisplay, xvfb } from "../support/xvfb.ts";
import { colors, shaderRig, toy } from "./helpers.ts";

const RED = toy("o = vec4(1, 0, 0, 1);");
/** From one second on, it takes minutes for a frame of any size worth the name. */
const STUCK = toy(
  "o = p.xyxy; while (iTime >= 1.0 && o.x > -9.0) { for (int i = 0; i < 40; i++) o = sin(o.yzwx * 3.0 + tan(o)); }",
);
const RENDER = ["render", "--module=shader(file=a)", "--threads=1", "--out=-"];

/** The driver processes that a process has started and that have not ended. */
function driversOf(parent: number): number[] {
  const lines = String(execFileSync("ps", ["-eo", "pid=,args="])).split("\n");
  return lines.filter((line) => line.endsWith(`shader-driver.js ${parent}`)).map((line) => Number.parseInt(line, 10));
}

test("with no OpenGL, one message says what to install", { skip: process.platform !== "linux" }, async () => {
  const cwd = folderWith({
    a: RED,
    b: RED,
    "demo.yaml": "base: a.rocket\nscenes: [shader(file=a), shader(file=b)]",
    "a.rocket": rocketDocument({
      "/scene": [
        [0, 0],
        [8, 1],
        [16, 99999],
      ],
    }),
  });
  const env = { TAPLINE_OPENGL: "egl", __EGL_VENDOR_LIBRARY_FILENAMES: "none.json" };
  for (const command of [
    [...RENDER, "--at=0"],
    ["check", "."],
  ]) {
    const { status, stdout, stderr } = await tapline(command, { cwd, env });
    expect([status, (stdout + stderr).match(/shaders need OpenGL.*apt install libegl1/g)?.length]).toEqual([1, 1]);
  }
});

describeWith([opengl, sdl, ...xvfb], "the route of Windows and macOS", () => {
  test("gives the same picture", async () => {
    const display = await startDisplay("64x64");
    onTestFinished(() => display.close());
    const env = { ...display.env, TAPLINE_OPENGL: "sdl" };
    const cwd = folderWith({ a: toy("o = vec4(p / iResolution.xy, 0, 1);") });
    const { bytes, stderr } = await tapline([...RENDER, "--at=0", "--size=2x2"], { cwd, env });
    expect([stderr, bytes.toString("hex")]).toEqual(["", "40bf00ffbfbf00ff404000ffbf4000ff"]);
  });
});

describeWith([opengl, program("ps")], "the driver's process", () => {
  test.each(["SIGINT", "SIGKILL"] as const)("does not outlive a %s in the middle of a frame", async (signal) => {
    const args = [...RENDER, "--size=256x256", "--fps=1", "--to=2", "--frame-timeout=0"];
    const running = new TaplineProcess(args, { cwd: folderWith({ a: STUCK }), env: { LP_NUM_THREADS: "1" } });
    await eventually(() => expect(running.output.length).toBeGreaterThan(0));
    expect(driversOf(running.child.pid!)).toHaveLength(1);
    running.child.kill(signal);
    await running.ended;
    await eventually(() => expect(driversOf(running.child.pid!)).toEqual([]), 50);
  });

  test("a shader that hangs it costs only itself, and so does its loss", async () => {
    const files = { stuck: STUCK, red: RED };
    const [stuck, red] = [await shaderRig("shader(file=stuck)", files), await shaderRig("shader(file=red)", files)];
    await stuck.draw(0);
    expect(await colors(red)).toMatch(/^ff0000/);
    const before = timeLimit.seconds;
    timeLimit.seconds = 0.2;
    await expect(stuck.draw(1, 256, 256))
      .rejects.toThrow(/it was stopped after 0.2 s/)
      .finally(() => {
        timeLimit.seconds = before;
      });
    expect(await colors(red)).toMatch(/^ff0000/);
    await expect(stuck.draw(0)).rejects.toThrow(/it was stopped/);
    for (const driver of driversOf(process.pid)) process.kill(driver, "SIGKILL");
    await eventually(() => expect(driversOf(process.pid)).toEqual([]), 50);
    await eventually(async () => expect(await colors(red)).toMatch(/^ff0000/));
  });

  test("a compile that never ends holds up neither the playing version nor the next save", async () => {
    const folder = folderWith({ a: RED });
    const shaders = FolderShaders.of(folder);
    const rig = await openRig("shader(file=a)", { folder, modules: [shaders.module] });
    shaders.keep([rig.root.setup]);
    await rig.draw(0);
    // Each function calls the one before three times, and the compiler inlines them all.
    const tower = Array.from(
      { length: 16 },
      (_, at) => `float f${at + 1}(float x) { return f${at}(f${at}(f${at}(x))); }`,
    );
    writeFiles(folder, { a: toy("o = vec4(f16(p.x));", `float f0(float x) { return sin(x); }${tower.join("")}`) });
    await shaders.reload(() => {});
    expect([shaders.revision, await colors(rig, 0, 1, 1)]).toEqual([0, "ff0000"]);
    writeFiles(folder, { a: toy("o = vec4(1);") });
    await eventually(async () => {
      await shaders.reload(() => {});
      expect(shaders.revision).toBe(1);
    });
  });

  test("under edit, a save shows, a broken one leaves the last good version, and taps follow the file", async () => {
    const folder = folderWith({
      "demo.yaml": "scenes: [shader(file=a.glsl)]",
      "a.glsl": toy("o = INK;", '#include "lib/ink.glsl"'),
      "lib/ink.glsl": "#define INK vec4(1, 0, 0, 1)",
    });
    const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
    const set = ["listen=off", "connect=off"];
    const live = await openForEditing(folder, { video: "mem,size=320x180,fps=20", audio: "mem", threads: 1, set });
    const session = live.session!;
    const seen: string[] = [];
    // A slow machine shows frames without the shader while it compiles.
    session.player.drawn.subscribe(({ picture, outcome }) => {
      if (!outcome.loading) seen.push(pixelAt(picture.pixels, 320, 160, 4).join());
    });
    const running = live.run();
    onTestFinished(async () => {
      session.player.stop();
      await running;
      quiet.mockRestore();
    });
    const shows = (color: string) => eventually(() => expect(seen.at(-1)).toBe(color));
    await shows("255,0,0");
    const first = seen.length;
    writeFiles(folder, { "lib/ink.glsl": "uniform float green; // = 1\n#define INK vec4(0, green, 0, 1)" });
    await shows("0,255,0");
    expect([...session.sequencer.stream.pipes.keys()].join()).toContain("shader/green");
    const { form } = describeScene(0, session.sequencer.scenes.get(0))!;
    expect(form.params?.find(({ key }) => key === "green")).toMatchObject({ kind: "float", default: "1" });
    writeFiles(folder, { "lib/ink.glsl": "\nvec4 INK = wrong;" });
    await eventually(() => expect(session.problem).toMatch(/^lib\/ink\.glsl:2: .*wrong/));
    writeFiles(folder, { "lib/ink.glsl": '#include "new.glsl"' });
    await eventually(() => expect(session.problem).toMatch(/cannot include lib\/new\.glsl/));
    writeFiles(folder, { "lib/new.glsl": "#define INK vec4(0, 0, 1, 1)" });
    await shows("0,0,255");
    expect(session.problem).toBeUndefined();
    expect([...new Set(seen.slice(first))].filter((color) => color !== "255,0,0")).toEqual(["0,255,0", "0,0,255"]);
  });
});
