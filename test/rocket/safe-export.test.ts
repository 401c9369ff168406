import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  chmodSync,
  cpSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { documentOf, readTracks, writeFileAtomically, writeTracks } from "../../rocket/index.ts";
import { temporaryPathIn } from "../../rocket/temporary-files.ts";
import { Snapshots } from "../../src/rkt/tracks/snapshots.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, type KeyTable, tableOf, tracksOf } from "../support/fake-editor.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { filesIn, keysIn, save, snapshotsIn, startDemo } from "./helpers.ts";

/** Runs before each file is put in place: where a kill or a full disk can be staged. */
const disk = vi.hoisted(() => ({ beforeRename: (_path: string): void => {} }));
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const renameSync = (from: string, to: string) => {
    disk.beforeRename(to);
    fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});
afterEach(() => {
  disk.beforeRename = () => {};
  vi.unstubAllEnvs();
});

const OLD = { "/a": [[0, 1, 0]], "/b": [[1, 2, 1]], "/unused": [[2, 3, 2]] } as const;
const EDITED = { "/a": [[0, 5, 0]], "/b": [[3, 6, 1]] } as const;
const NEW = { ...OLD, ...EDITED };

async function session(keys: KeyTable, name = "demo", prepare = (base: string) => save(base, OLD)) {
  const folder = temporaryFolder();
  const base = join(folder, name);
  await prepare(base);
  const editor = await FakeEditor.start({ keys });
  const demo = await startDemo(base, editor.port, ["/a", "/b"]);
  await eventually(() => {
    if (keys["/a"]) expect(demo.tracks.get("/a").keys()).toEqual(editor.tracks.get("/a").keys());
    else expect(demo.said(/editor has no keys/)).toHaveLength(1);
  });
  await editor.waitForRequests("/a", "/b");
  const exportNow = async () => {
    const ended = () => demo.said(/^(Exported|Not exporting|The export)/).length;
    const before = ended();
    editor.export();
    await eventually(() => expect(ended()).toBe(before + 1));
  };
  const offered = () =>
    demo.said(/editor has no keys.*To work/).map((message) => /open (.*) in the editor/.exec(message)![1]!);
  return { folder, base, editor, exportNow, offered, ...demo };
}

describe("an export", () => {
  it.each(["demo", "demo.rocket"])(
    "to %s keeps other tracks, and one backup however often it is repeated",
    async (name) => {
      const { folder, base, exportNow, link } = await session(EDITED, name);
      for (let repeat = 0; repeat < 3; repeat++) await exportNow();
      link.close();
      expect(await keysIn(base)).toEqual(NEW);
      expect(await Promise.all(snapshotsIn(folder, "backup").map(keysIn))).toEqual([OLD]);
      expect(snapshotsIn(folder, "recovery")).toEqual([]);
    },
  );

  it("keeps a document's marks, colours and muted keys", async () => {
    const text = `<rootElement><bookmark row="9"/><loopmark row="3"/><tracks endRow="500" musicFilename="a.mp3">
      <track name="/a" color="ff112233"/><track name="/b" muteKeyCount="1" muteValue="8"><key row="7" value="2" interpolation="1"/></track>
      </tracks></rootElement>`;
    const { folder, base, exportNow } = await session({ "/a": [[0, 5]], "/b": [[0, 8]] }, "demo.rocket", async (path) =>
      writeFileSync(path, text),
    );
    await exportNow();
    const document = (await readTracks(base))!;
    expect(tableOf(document.tracks)).toEqual({ "/a": [[0, 5, 0]], "/b": [[7, 2, 1]] });
    expect(document).toMatchObject({ bookmarks: [9], loopmarks: [3], rows: 501, music: "a.mp3" });
    expect([document.looks.get("/a")?.color, document.looks.get("/b")?.muteValue]).toEqual(["ff112233", 8]);
    expect(readFileSync(snapshotsIn(folder, "backup")[0]!, "utf8")).toBe(text);
  });

  it("leaves the whole old or new set at every step, and the next write finishes it", async () => {
    const [folder, moments] = [temporaryFolder(), temporaryFolder()];
    const next = { ...EDITED, "/c": [[4, 4, 0]] } as const;
    await save(join(folder, "demo"), OLD);
    const bases: string[] = [];
    disk.beforeRename = () => {
      cpSync(folder, join(moments, `${bases.length}`), { recursive: true });
      bases.push(join(moments, `${bases.length}`, "demo"));
    };
    await save(join(folder, "demo"), next);
    disk.beforeRename = () => {};
    expect(await Promise.all(bases.map(keysIn))).toEqual([OLD, next, next, next]);
    for (const base of bases) {
      await save(base, next);
      expect(filesIn(`${base}_`)).toMatchObject(filesIn(join(folder, "demo_")));
      await save(base, OLD);
      expect(await keysIn(base)).toEqual(OLD);
    }
  });

  it("is not read back while it runs, and tells how far it is", async () => {
    const base = join(temporaryFolder(), "demo");
    const progress: number[] = [];
    const writing = writeTracks(base, documentOf(tracksOf(OLD)), { onProgress: (done) => progress.push(done) });
    const warnings: string[] = [];
    const read = await readTracks(base, (warning) => warnings.push(warning));
    expect([tableOf(read!.tracks), warnings, progress[0]]).toEqual([OLD, [], 1]);
    await writing;
  });

  it("survives a real kill", async () => {
    const base = join(temporaryFolder(), "demo");
    const script = `
      import { documentOf, writeTracks } from ${JSON.stringify(new URL("../../rocket/index.ts", import.meta.url).href)};
      for (let value = 0; ; value++) {
        const document = documentOf();
        for (let index = 0; index < 30; index++) document.tracks.get("/t" + index).set({ row: 0, value, type: 0 });
        await writeTracks(process.argv[1], document);
        console.log(value);
      }`;
    const child = spawn(process.execPath, ["--import=tsx", "--input-type=module", "-e", script, base], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    await once(child.stdout, "data");
    await eventually(() => expect(readFileSync(`${base}_/t10.track`).readFloatLE(8)).toBeGreaterThan(0));
    child.kill("SIGKILL");
    await once(child, "exit");
    const values = Object.values(await keysIn(base)).map((keys) => keys[0]![1]);
    expect([values.length, new Set(values).size]).toEqual([30, 1]);
  });

  it.each([
    ["midway", /b\.track$/],
    ["for everything beside the base", /demo[._](?!recovery)|work.demo\./],
  ])("that fails %s is reported, and loses nothing", async (_, full) => {
    const { base, exportNow, said, link } = await session(EDITED, join("work", "demo"));
    vi.stubEnv(process.platform === "win32" ? "TEMP" : "TMPDIR", temporaryFolder());
    disk.beforeRename = (path) => {
      if (full.test(path)) throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    };
    await exportNow();
    expect([said(/export .* failed: ENOSPC/).length, link.connected, await keysIn(base)]).toEqual([1, true, OLD]);
    expect(await keysIn(/saved in (.*)\. Open/.exec(said(/not exported/)[0]!)![1]!)).toEqual(NEW);
    disk.beforeRename = () => {};
    await exportNow();
    expect(await keysIn(base)).toEqual(NEW);
  });
});

describe("an editor without the keys", () => {
  it.each(["demo", "demo.rocket"])("is offered those of %s, and cannot erase them", async (name) => {
    const { base, editor, tracks, exportNow, offered } = await session({}, name);
    expect(await Promise.all(offered().map(keysIn))).toEqual([OLD]);
    expect(offered()[0] === base).toBe(name === "demo.rocket");
    await exportNow();
    expect(await keysIn(base)).toEqual(OLD);
    await editor.close();
    await eventually(() => expect(tableOf(tracks)).toEqual(OLD));
  });

  it("is told which tracks it lacks", async () => {
    const { said } = await session({ "/a": EDITED["/a"] });
    expect(said(/no keys for \/b, but this demo had 1/)).toHaveLength(1);
  });

  it("is offered what its crashed predecessor never exported", async () => {
    const { folder, editor, offered } = await session(EDITED);
    await editor.close();
    await FakeEditor.start({ port: editor.port });
    await eventually(() => expect(offered()).toHaveLength(1));
    expect(offered()).toEqual(snapshotsIn(folder, "recovery"));
    expect(await keysIn(offered()[0]!)).toEqual(NEW);
  });
});

describe("recovery", () => {
  const recovered = (folder: string) => Promise.all(snapshotsIn(folder, "recovery").map(keysIn));

  it("is on disk when close() returns, and the next run points to it", async () => {
    const { folder, base, editor, link, said } = await session(EDITED);
    link.close();
    link.close();
    expect([snapshotsIn(folder, "recovery").length, said(/not exported/).length]).toEqual([1, 1]);
    expect([await recovered(folder), await keysIn(base)]).toEqual([[NEW], OLD]);
    const next = await startDemo(base, editor.port, []);
    expect(next.said(/earlier run/)[0]).toContain(snapshotsIn(folder, "recovery")[0]);
  });

  it("in the temporary folder is named to the next run", async () => {
    const { base, editor, link, said } = await session(EDITED, join("work", "demo"));
    vi.stubEnv(process.platform === "win32" ? "TEMP" : "TMPDIR", temporaryFolder());
    disk.beforeRename = (path) => {
      if (path.startsWith(base)) throw Object.assign(new Error("EACCES"), { code: "EACCES" });
    };
    link.close();
    expect(said(/recovery files go to/)).toHaveLength(1);
    const next = await startDemo(base, editor.port, []);
    expect(await keysIn(/exported in (.*)\. Open/.exec(next.said(/earlier run/)[0]!)![1]!)).toEqual(NEW);
  });

  it("follows the editor unasked, in one file that an export removes", async () => {
    const { folder, editor, exportNow } = await session(EDITED);
    await eventually(async () => expect(await recovered(folder)).toEqual([NEW]));
    editor.setKey("/a", 0, 7);
    await eventually(async () => expect(await recovered(folder)).toEqual([{ ...NEW, "/a": [[0, 7, 0]] }]));
    await exportNow();
    expect(await recovered(folder)).toEqual([]);
  });

  it("outlives the editor's document being cleared", async () => {
    const { folder, editor, link, tracks } = await session(EDITED);
    await eventually(async () => expect(await recovered(folder)).toEqual([NEW]));
    editor.deleteKey("/a", 0);
    editor.deleteKey("/b", 3);
    await eventually(() => expect(tracks.get("/b").size).toBe(0));
    link.close();
    expect(await recovered(folder)).toContainEqual(NEW);
  });

  it("stays the newest when a crashed editor comes back with the exported keys", async () => {
    const { folder, editor, link, tracks, exportNow, said } = await session(EDITED);
    await exportNow();
    editor.setKey("/a", 0, 7);
    await eventually(() => expect(tableOf(tracks)["/a"]).toEqual([[0, 7, 0]]));
    await editor.close();
    await eventually(() => expect(link.connected).toBe(false));
    await FakeEditor.start({ port: editor.port, keys: EDITED });
    await eventually(() => expect(tableOf(tracks)).toEqual(NEW));
    link.close();
    expect(await recovered(folder)).toEqual([{ ...NEW, "/a": [[0, 7, 0]] }]);
    expect(said(/not exported/)).toHaveLength(1);
  });

  it("is not needed once the editor has saved the document that is the base", async () => {
    const { folder, base, link } = await session(EDITED, "demo.rocket");
    await save(base, NEW);
    link.close();
    expect(await recovered(folder)).toEqual([]);
  });
});

describe("files beside the base", () => {
  it("keeps the last 50 backups, and any that was edited", () => {
    const backups = new Snapshots(join(temporaryFolder(), "demo"), "backup");
    const edited = backups.keep("opened and saved over");
    appendFileSync(edited, "!");
    const paths = Array.from({ length: 53 }, (_, index) => backups.keep(`set ${index}`));
    expect(backups.keep("set 52")).toBe(paths.at(-1));
    expect(backups.list()).toEqual([edited, ...paths.slice(3)]);
  });

  it("gives a state that comes back the highest number, and pushes out repeats first", () => {
    const backups = new Snapshots(join(temporaryFolder(), "demo"), "backup");
    const first = backups.keep("first");
    for (let turn = 0; turn < 55; turn++) expect(backups.keep(`set ${turn % 2}`)).toBe(backups.list().at(-1));
    expect([backups.list().length, backups.list()[0]]).toEqual([50, first]);
  });

  it("tries a file that is in use again, and clears what a killed writer left", () => {
    const folder = temporaryFolder();
    const ours = basename(temporaryPathIn(temporaryFolder()));
    const { pid } = spawnSync(process.execPath, ["--version"]);
    for (const name of [ours, ours.replace(`-${process.pid}-`, `-${pid}-`)]) writeFileSync(join(folder, name), "");
    let refusals = 2;
    disk.beforeRename = () => {
      if (refusals-- > 0) throw Object.assign(new Error("EBUSY"), { code: "EBUSY" });
    };
    writeFileAtomically(join(folder, "file"), "x");
    expect(filesIn(folder)).toEqual({ [ours]: "", file: "78" });
  });

  it.skipIf(process.platform === "win32")("writes through a link and keeps the mode", () => {
    const folder = temporaryFolder();
    const [file, link] = [join(folder, "file"), join(folder, "link")];
    symlinkSync("file", link);
    writeFileAtomically(link, "old");
    chmodSync(file, 0o640);
    writeFileAtomically(link, "new");
    expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
      "new",
      0o640,
      true,
    ]);
  });
});
