import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { AuthorModules } from "../../src/authors/author-modules.ts";
import { precompileModules } from "../../src/authors/precompile.ts";
import { fingerprintOf } from "../../src/cli/fingerprint.ts";
import { createStage, sequence } from "../../src/session/open-show.ts";
import { loadDemo } from "../../src/session/production.ts";
import { folderWith } from "../support/demo-folder.ts";
import { tracksOf } from "../support/fake-editor.ts";
import { pixelAt, Rig, sharedRenderer } from "../support/rig.ts";
import { tapline } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { fillKernel, flat, KERNEL_MODULE } from "./samples.ts";

const SIMD = { "simd/index.ts": KERNEL_MODULE, "simd/kernel.as.ts": fillKernel(90) };
const inFx = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`fx/${name}`, text]));
const demoOf = (scene: string, files: Record<string, string>) =>
  folderWith({ "demo.yaml": `modules: fx\nscenes:\n  0: ${scene}\n`, ...inFx(files) });
const load = (files: Record<string, string | Buffer>) => AuthorModules.of([folderWith(files)]);
const RENDER = ["render", ".", "--at", "0", "--size", "32x32", "--out", "-", "--threads", "2"];

test("modules come from files and folders, beside helpers, and may shadow a built-in one", async () => {
  const { modules } = await load({
    "one.ts": flat(
      "plasma",
      "(level + data.more)",
      "",
      'import level from "./level.ts"; import data from "./data.json";',
    ),
    "two/index.ts": Buffer.from(`\ufeff${flat("two", 2)}`, "utf16le"),
    "level.ts": "export default 30;",
    "data.json": '{"more": 3}',
    "unused.ts": "throw new Error('never run');",
    "one.test.ts": "export default broken(",
    ".#one.ts": "export default broken(",
  });
  expect(modules.map(({ module }) => module.name)).toEqual(["plasma", "two"]);
  const rig = await Rig.of("plasma", { modules: modules.map(({ module }) => module) });
  expect(pixelAt(await rig.draw(0), 64, 5, 5)).toEqual([33, 0, 0]);
});

test.each<[Record<string, string>, RegExp]>([
  [{ "a.ts": flat("a", 1, "let = ;") }, /a\.ts:4: /],
  [
    { "a.ts": flat("a", 1, "", 'import "./my 100%.ts";'), "my 100%.ts": "\n\nmissing();" },
    /my 100%\.ts:3: missing is not/,
  ],
  [{ "a.ts": flat("a", 1, "", 'import "./gone.ts";') }, /a\.ts:1: Could not resolve/],
  [{ "a.ts": flat("two words", 1) }, /a\.ts:2: .*one word/],
  [{ "a.ts": flat("a", 1).replace("export default ", "") }, /a\.ts:2: the module is not exported/],
  [{ "a.ts": flat("a", 1), "b.ts": flat("A", 1) }, /b\.ts: .*a\.ts is named "A" too/],
  [{ "a.ts": KERNEL_MODULE }, /a\.ts:2: there is no .*kernel\.as\.ts/],
  [{ ...SIMD, "simd/index.ts": KERNEL_MODULE.replace(".gen", ".as") }, /index\.ts:2: .*AssemblyScript/],
  [{ ...SIMD, "simd/kernel.as.ts": fillKernel("nothing") }, /simd.kernel\.as\.ts:4: .*nothing/],
])("a broken module gives its file and line (%#)", async (files, message) => {
  await expect(load(files)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("a throw while a scene is made is an error in its settings", async () => {
  const source = flat("a", 1).replace("draw(", "follows() { throw new Error('lost'); }, draw(");
  await expect(loadDemo(demoOf("a", { "a.ts": source }), {})).rejects.toThrow(/demo.yaml:3: .*a\.ts:3: lost/);
});

test.each([1, 2])("on %i threads a module that fails spoils only its own region", async (threads) => {
  const halves = `import { defineModule, param } from "tapline";
    export default defineModule({ name: "halves", description: "", params: { left: param.module("", { default: "blank" }) },
      draw(frame, { left }) { frame.clear([0, 1, 0]); frame.place(frame.render(left, 32, 64), 0, 0); } });`;
  const { modules } = await load({
    ...SIMD,
    "halves.ts": halves,
    "throws.ts": flat("throws", 1, "frame.floats(1).nothing();"),
    "paints.ts": flat("paints", 1, "frame.paint(() => { throw new Error('wet'); });"),
  });
  const failures = {
    throws: /throws\.ts:4: /,
    paints: /paints\.ts:4: wet/,
    "simd(by=0)": /"fill" in .*simd\/kernel.as.ts trapped/,
  };
  for (const [left, message] of Object.entries(failures)) {
    const { stage, root } = await Rig.of(`halves(left=${left})`, {
      threads,
      modules: modules.map(({ module }) => module),
    });
    const picture = stage.renderer.createPicture({ width: 64, height: 64 });
    const { problems } = stage.draw(picture, 0, (frame) => frame.draw(root));
    expect(problems).toMatchObject([
      { path: expect.stringContaining("/left/"), message: expect.stringMatching(message) },
    ]);
    expect(pixelAt(picture.pixels, 64, 40, 60)).toEqual([0, 255, 0]);
    expect(pixelAt(picture.pixels, 64, 31, 0)[2]).toBeGreaterThan(0);
  }
});

test("the commands know an author's modules, and write nothing", async () => {
  const cwd = demoOf("mine", { "mine.ts": flat("mine", 77, "if (frame.time > 1) throw new Error('late');") });
  expect([...(await tapline(RENDER, { cwd })).bytes.subarray(0, 4)]).toEqual([77, 0, 0, 255]);
  expect((await tapline(["modules", "mine", "--demo", cwd])).stdout).toContain("mine: Flat");
  const failed = await tapline([...RENDER, "--at", "2"], { cwd });
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/fx.mine\.ts:4: late/) });
  expect(readdirSync(cwd, { recursive: true })).toHaveLength(3);
});

test("precompiled modules, and kernels that edit has compiled, need no compiler", async () => {
  const files = { ...SIMD, "simd.ts": flat("mine", 1, "throw new Error('packed');") };
  const source = demoOf("simd", files);
  const packed = demoOf("simd", Object.fromEntries(await precompileModules(join(source, "fx"))));
  expect(readdirSync(join(source, "fx", "simd"))).toEqual(["index.ts", "kernel.as.ts"]);
  const without = (names: string) => {
    const hooks = `export const resolve = (name, context, next) => { if (/^(${names})/.test(name)) throw new Error("loaded " + name); return next(name, context); };`;
    // The hooks see only `import`.
    const register = `import Module, { register } from "node:module"; import { resolve } from "./hooks.mjs";
      register("./hooks.mjs", import.meta.url);
      const { require } = Module.prototype;
      Module.prototype.require = function (name) { return resolve(name, {}, () => require.call(this, name)); };`;
    const folder = folderWith({ "hooks.mjs": hooks, "register.mjs": register });
    return { NODE_OPTIONS: `--import ${pathToFileURL(join(folder, "register.mjs"))}` };
  };
  const env = without("esbuild|assemblyscript");
  expect((await tapline(RENDER, { cwd: source, env })).stderr).toContain("loaded esbuild");
  expect((await tapline(RENDER, { cwd: packed, env })).bytes[0]).toBe(90);
  expect((await tapline([...RENDER, "--set", "scenes=mine"], { cwd: packed, env })).stderr).toMatch(
    /simd\.ts:4: packed/,
  );
  expect(await tapline([...RENDER, "--set", "scenes=simd(by=0)"], { cwd: packed, env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("trapped"),
  });
  await AuthorModules.of([join(source, "fx")], { writeBindings: true });
  expect((await tapline(RENDER, { cwd: source, env: without("assemblyscript") })).bytes[0]).toBe(90);
});

test("the fingerprint follows the modules' code, wherever it lies and whether or not it is precompiled", async () => {
  const fingerprint = async (folder: string) => {
    const production = await loadDemo(folder, {});
    return fingerprintOf(
      production,
      sequence(production, createStage(production, await sharedRenderer()), tracksOf({})),
    );
  };
  const [first, moved, changed] = [1, 1, 2].map((red) => demoOf("a", { ...SIMD, "a.ts": flat("a", red) }));
  const packed = demoOf("a", Object.fromEntries(await precompileModules(join(first!, "fx"))));
  const [a, b, c, d] = await Promise.all([first!, moved!, packed, changed!].map(fingerprint));
  expect([b, c]).toEqual([a, a]);
  expect(d).not.toBe(a);
});

test("loading again keeps unchanged modules, and the last good version of a broken one", async () => {
  const folder = folderWith({ "a.ts": flat("a", 1), "b.ts": flat("b", 1), "c.ts": flat("c", 1) });
  const authors = await AuthorModules.of([folder]);
  const [a, b] = authors.modules;
  writeFiles(folder, { "b.ts": flat("b", "(") });
  rmSync(join(folder, "c.ts"));
  await authors.load([folder]);
  expect(authors.modules).toHaveLength(2);
  expect(authors.modules[0]).toBe(a);
  expect(authors.modules[1]).toBe(b);
  expect(authors.problems).toEqual([expect.stringMatching(/b\.ts:3: /)]);
});
