import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../src/support/package-path.ts";
import { flat } from "../authors/samples.ts";
import { TINT_MODULE } from "../support/author-module.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { describeWith, program } from "../support/requirements.ts";
import { tapline } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { Wine, windowsPath } from "./wine.ts";

describeWith(["wine", "wineserver", "x86_64-w64-mingw32-gcc"].map(program), "on Windows, under Wine", () => {
  let wine: Wine;
  beforeAll(() => {
    wine = new Wine();
    return wine.install();
  });
  afterAll(() => wine.remove());

  /** Runs a command on both systems, and expects the same bytes of it. */
  async function expectAsOnLinux(cwd: string, ...args: string[]) {
    const onWindows = args.map((arg) => (arg.startsWith(packagePath()) ? windowsPath(arg) : arg));
    const windows = await wine.tapline(cwd, ...onWindows).ended;
    const linux = await tapline(args, { cwd });
    expect([windows.status, windows.stderr]).toEqual([0, linux.stderr]);
    expect([windows.bytes.length, windows.bytes.equals(linux.bytes)]).toEqual([linux.bytes.length, true]);
    expect(linux.bytes.length).toBeGreaterThan(0);
  }

  test("init writes a demo that passes check and renders Linux's bytes", async () => {
    const cwd = folderWith({});
    expect(await wine.tapline(cwd, "init", "my démo").ended).toMatchObject({ status: 0 });
    const checked = await wine.tapline(cwd, "check", "my démo\\demo.yaml").ended;
    expect(checked).toMatchObject({ status: 0, stdout: expect.stringContaining("No problems.") });
    await expectAsOnLinux(cwd, "render", "my démo", "--size=96x54", "--fps=2", "--threads=2", "--out=-");
  });

  test("the bundled demo renders Linux's bytes, with its text, music levels and simulations", async () => {
    const demo = packagePath("demos", "first-light");
    await expectAsOnLinux(folderWith({}), "render", demo, "--size=160x90", "--fps=1/4", "--threads=2", "--out=-");
  });

  test("an author's kernel compiles, and draws Linux's bytes over a picture", async () => {
    const cwd = folderWith({
      "art/level.txt": "200",
      "art/logo.jpg": readFileSync(packagePath("docs", "pictures", "plasma.jpg")),
      "a.rocket": rocketDocument({ "/scene": [[0, 0]] }),
      "demo.yaml":
        "base: a.rocket\r\nmodules: [fx]\r\nscenes:\r\n  0: compose(layers=[tint, image(file=art/logo.jpg, scale=0.5)])\r\n",
    });
    writeFiles(join(cwd, "fx"), TINT_MODULE);
    await expectAsOnLinux(cwd, "render", ".", "--size=64x36", "--at=1", "--out=-");
  });

  test("tracks converts a document to the files that Linux reads", async () => {
    const cwd = folderWith({ "a.rocket": rocketDocument({ "/scenes/[0]/blinds:T": [[4, 0.25, 2]] }) });
    expect(await wine.tapline(cwd, "tracks", "convert", "a.rocket", "sync\\demo").ended).toMatchObject({ status: 0 });
    const dump = await tapline(["tracks", "dump", "sync/demo", "--json"], { cwd });
    expect(JSON.parse(dump.stdout)).toEqual({ "/scenes/[0]/blinds:T": [[4, 0.25, 2]] });
    await expectAsOnLinux(cwd, "tracks", "dump", "sync/demo", "--json");
  });

  test("edit takes an editor's keys, exports them twice, and reloads a module and the demo file", async () => {
    const GREEN = "/scenes/[0]/mine:green";
    const demo = "base: sync/demo\nmodules: [fx]\nscenes:\n  0: mine\n";
    const cwd = folderWith({ "demo.yaml": demo, "fx/mine.ts": flat("mine", 10) });
    const editor = await FakeEditor.start();
    const settings = [`port=${editor.port}`, "listen_port=0", "web_port=0"].flatMap((setting) => ["--set", setting]);
    const outputs = ["--video=mem,size=16x16,fps=30", "--audio=mem", "--threads=2", "--print-pipes"];
    const editing = wine.tapline(cwd, "edit", ".", ...settings, ...outputs);
    const [address] = await editing.waitFor(/http:\/\/\S+[\w/]/);
    expect(await (await fetch(address)).text()).toContain("<script");
    await editor.waitForRequests(GREEN);

    const exported = async () => JSON.parse((await tapline(["tracks", "dump", "sync/demo", "--json"], { cwd })).stdout);
    editor.setKey(GREEN, 0, 0.25);
    editor.export();
    await editing.waitFor(/Exported/);
    editor.setKey(GREEN, 0, 0.5);
    editor.export();
    await eventually(async () => expect((await exported())[GREEN]).toEqual([[0, 0.5, 0]]), 200);

    const module = flat("mine", 10).replace("params: {", 'params: { added: param.float("New", { default: 7 }),');
    writeFileSync(join(cwd, "fx", "mine.ts"), module);
    await editing.waitFor(/mine\/added: 7/);
    writeFileSync(join(cwd, "demo.yaml"), `${demo}  1: plasma\n`);
    await eventually(() => expect(editor.requests.join()).toContain("/scenes/[1]/plasma:"));

    for (const args of [
      ["edit", ".", ...settings, ...outputs],
      ["tracks", "shift", "SYNC\\Demo", "0", "1"],
    ]) {
      const refused = await wine.tapline(cwd, ...args).ended;
      expect(refused).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/in use by "tapline edit" \(process \d+/),
      });
    }

    // A kill must not stand in the way of the next session.
    await editing.kill();
    await eventually(() => expect(editor.connected).toBe(false));
    wine.tapline(cwd, "edit", ".", ...settings, ...outputs);
    await editor.waitForRequests(GREEN);
  });

  test("a render is kept under another name while the older file is open, and clears a killed one's file", async () => {
    const cwd = folderWith({ "out.y4m": "older" });
    const render = (to: string) => wine.tapline(cwd, "render", "--module=blank", "--size=2x2", to, "--out=out.y4m");
    const killed = render("--to=1000000");
    await eventually(() => expect(readdirSync(cwd)).toHaveLength(2));
    await killed.kill();
    const player = wine.node(cwd, "-e", "fs.openSync('out.y4m'); console.log('open'); setInterval(() => {}, 1000)");
    await player.waitFor(/open/);
    expect(await render("--to=1").ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/kept as .*out-2/) });
    expect([readdirSync(cwd).sort(), readFileSync(join(cwd, "out.y4m"), "utf8")]).toEqual([
      ["out-2.y4m", "out.y4m"],
      "older",
    ]);
  });
});
