import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { attach, BLUE, OUTPUTS, openText, RED, setFlags, startDemo, writeDemo } from "./running-demo.ts";

describe("tapline scenes", () => {
  it("edits a running demo, exits 2 for a bad edit, and 1 once the demo has gone", async () => {
    const { scenes, saved, process } = await startDemo();
    expect(await scenes("add", "moire(rings=40)")).toMatchObject({ status: 0, stdout: "Added scene 2.\n" });
    await scenes("set", "0", "plasma");
    await scenes("remove", "1");
    expect(JSON.parse((await scenes("list", "--json")).stdout)).toEqual([
      { slot: 0, settings: "plasma" },
      { slot: 2, settings: "moire(rings=40)" },
    ]);
    await scenes("undo");
    expect(saved()).toContain(BLUE);
    await scenes("redo");
    expect(JSON.parse((await scenes("pin", "2", "--json")).stdout)).toMatchObject({ ok: true, slot: 2 });
    expect((await scenes("unpin")).status).toBe(0);

    const before = saved();
    expect(before).not.toContain(BLUE);
    expect(await scenes("set", "2", "moire(rigns=4)")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "rings"'),
    });
    expect((await scenes("remove", "two")).status).toBe(2);
    expect(saved()).toBe(before);

    expect((await process.stop()).status).toBe(0);
    const gone = await scenes("list");
    expect([gone.status, gone.stderr]).toEqual([1, expect.stringContaining("No demo is running")]);
  });

  it("names a port that is in use, with the setting that changes it", async () => {
    const { port, textPort } = await startDemo();
    const file = writeDemo(["blank"]);
    for (const [setting, taken] of Object.entries({ web_port: port, listen_port: textPort })) {
      const { status, stderr } = await tapline(["edit", file, ...OUTPUTS, ...setFlags({ [setting]: taken })]);
      expect(status).toBe(1);
      expect(stderr).toContain(`Port ${taken} on 127.0.0.1 is already in use. Choose another with ${setting}=N`);
      expect(stderr).not.toContain("Edit the scenes");
    }
  });

  it("gives a command line that can load the demo's own modules", async () => {
    const cwd = temporaryFolder();
    await tapline(["init", "my demo"], { cwd });
    const args = ["edit", "my demo", ...OUTPUTS, ...setFlags({ bpm: 140 })];
    const { type } = await openText((await attach(new TaplineProcess(args, { cwd }))).textPort);
    expect(await type("command")).toMatch(/^tapline play .my demo\/demo\.yaml. --seed=0x1 .*--set=bpm=140/);
  });

  it("gives the command line of a demo with no file, and saves one, but only in its folder", async () => {
    const cwd = temporaryFolder();
    const args = [`--module=rkt(scenes=[${RED}])`, "--defaults", "--go", ...OUTPUTS, ...setFlags()];
    const { type } = await openText((await attach(new TaplineProcess(args, { cwd }))).textPort);
    await type("new plasma");
    expect(await type("command")).toMatch(/^tapline .*--module=.*#ff0000.*plasma/);
    expect(await type("save ../escaped.yaml")).toContain("Error");
    expect(await type("save mine.yaml")).toContain("Saved");
    await type("new moire");
    expect(readFileSync(join(cwd, "mine.yaml"), "utf8")).toMatch(/1: plasma\s+2: moire/);
  });
});
