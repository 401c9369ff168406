import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { belongsToBase } from "../../src/rkt/tracks/load-tracks.ts";
import { type KeyTable, tracksOf } from "../support/fake-editor.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { exportTracks, keysIn, save } from "./helpers.ts";

// As on Windows and macOS: a name keeps the case that it was made with, and any case finds it.
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const { basename, dirname, join } = await import("node:path");
  const find = (path: string): string => {
    if (fs.existsSync(path)) return path;
    const [folder, name] = [find(dirname(path)), basename(path)];
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return join(folder, names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
  };
  const folding =
    (call: (...args: never[]) => unknown) =>
    (path: string, ...rest: never[]) =>
      call(find(path) as never, ...rest);
  const calls = ["exists", "stat", "access", "readFile", "readdir", "mkdir", "open", "rm", "rmdir"] as const;
  return {
    ...fs,
    ...Object.fromEntries(calls.map((name) => [`${name}Sync`, folding(fs[`${name}Sync`])])),
    realpathSync: Object.assign(folding(fs.realpathSync), { native: folding(fs.realpathSync.native) }),
    renameSync: (from: string, to: string) => fs.renameSync(find(from), find(to)),
  };
});

const OLD: KeyTable = { "/intro/a": [[0, 1, 0]], flat: [[1, 2, 0]] };

describe("on a disk that ignores case", () => {
  it("a base in another case is the same base, and an export to it keeps a backup", async () => {
    const folder = temporaryFolder();
    const [made, typed] = [join(folder, "demo"), join(folder, "Demo")];
    await save(made, OLD);
    expect(await keysIn(typed)).toEqual(OLD);
    expect(belongsToBase(typed, join(folder, "demo_flat.track"))).toBe(true);
    const edited: KeyTable = { "/intro/a": [[4, 5, 0]] };
    const backup = await exportTracks(typed, tracksOf(edited), { bpm: 125, rpb: 8 });
    expect(await keysIn(backup!)).toEqual(OLD);
    expect(await keysIn(made)).toEqual({ ...OLD, ...edited });
  });

  it.each([
    ["/intro/A", "file"],
    ["/Intro/b", "folder"],
  ])("%s is refused, since it would share a %s, and nothing changes", async (name, shared) => {
    const base = join(temporaryFolder(), "demo");
    await save(base, OLD);
    await expect(save(base, { ...OLD, [name]: [[0, 9, 0]] })).rejects.toThrow(`would share a ${shared}`);
    expect(await keysIn(base)).toEqual(OLD);
  });

  it("a track can be renamed to another case", async () => {
    const base = join(temporaryFolder(), "demo");
    await save(base, OLD);
    const renamed: KeyTable = { "/Intro/a": [[0, 1, 0]], Flat: [[1, 2, 0]] };
    await save(base, renamed);
    expect(await keysIn(base)).toEqual(renamed);
  });
});
