import { copyFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { tryFolderLock } from "../../src/rkt/lock/folder-lock.ts";
import { WriterLock } from "../../src/rkt/lock/writer-lock.ts";
import { OUTPUTS, setFlags, startDemo } from "../scenes/running-demo.ts";
import { tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { filesIn, save, tracks } from "./helpers.ts";

async function holding(...bases: string[]): Promise<WriterLock> {
  const lock = new WriterLock("tapline edit");
  onTestFinished(() => lock.release());
  await lock.hold({ tracks: bases });
  return lock;
}

describe("one writer at a time", () => {
  it("refuses the commands that change tracks, however the base is spelled, but not a dry run", async () => {
    const folder = temporaryFolder();
    const [base, link] = [join(folder, "sync/"), join(temporaryFolder(), "link")];
    await save(base, { a: [[4, 1]] });
    symlinkSync(base, link, "junction");
    const lock = await holding(base);
    const before = filesIn(folder);
    for (const words of [
      ["shift", join(folder, "sync"), "0", "1"],
      ["rename", link, "a", "b"],
      ["convert", base, link],
      ["convert", base, join(base, "_b.track")],
    ]) {
      await expect(tracks(...words)).rejects.toThrow(`in use by "tapline edit" (process ${process.pid})`);
    }
    expect(await tracks("shift", base, "0", "1", "--dry-run")).toMatch(/moves 1 key/);
    expect(filesIn(folder)).toEqual(before);
    lock.release();
    expect(await tracks("shift", base, "0", "1")).toMatch(/old tracks/);
  });

  it("refuses a second edit of a demo or of its base, until the first is killed", async () => {
    const first = await startDemo();
    const twin = join(dirname(first.file), "twin.yaml");
    copyFileSync(first.file, twin);
    for (const file of [first.file, twin]) {
      const { status, stderr } = await tapline(["edit", file, ...OUTPUTS, ...setFlags()]);
      expect([status, stderr]).toEqual([
        1,
        expect.stringContaining(`"tapline edit" (process ${first.process.child.pid})`),
      ]);
    }
    first.process.child.kill("SIGKILL");
    await first.process.ended;
    await startDemo(first.file);
  });

  it.runIf(process.platform === "linux")(
    "holds a lock that other network namespaces see, before the folder exists",
    async () => {
      const base = join(realpathSync(temporaryFolder()), "new", "demo.rocket");
      const lock = await holding(base);
      await save(base, { a: [[0, 1]] });
      expect(await tryFolderLock(base)).toBeUndefined();
      lock.release();
      const release = await tryFolderLock(base);
      expect(release).toBeDefined();
      release?.();
    },
  );

  it("keeps what it held when it cannot have more, and frees what it gives up", async () => {
    const [a, b, c] = ["a", "b", "c"].map((name) => join(temporaryFolder(), name)) as [string, string, string];
    const [first] = [await holding(a), await holding(b)];
    await expect(first.hold({ tracks: [c, b] })).rejects.toThrow(/in use/);
    await expect(holding(a)).rejects.toThrow(/in use/);
    await first.hold({ tracks: [c] });
    await holding(a);
  });
});
