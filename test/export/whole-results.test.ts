import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { joinShards } from "../../src/export/join-shards.ts";
import { startFile } from "../../src/export/pending-file.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { findProgram } from "../support/find-program.ts";
import { describeWith, program } from "../support/requirements.ts";
import { tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { gradient, never, painter, render, renderShards, writeClick } from "./fixtures.ts";

const PROGRAM = ["--import", "tsx", fileURLToPath(new URL("render-process.ts", import.meta.url))];
const joinInto = (out: string, parts: string[]) => joinShards({ out, parts, report: () => {}, signal: never });

/** Has a script run after each ffmpeg that writes a pending file, which is `$out`. ffmpeg then exits 0. */
function afterFfmpeg(script: string): void {
  const tools = temporaryFolder();
  const text = `#!/bin/sh
for last; do :; done
case $last in *.partial) out=\${last#file:} ;; *) exec '${findProgram("ffmpeg")}' "$@" ;; esac
'${findProgram("ffmpeg")}' "$@"
${script}
exit 0`;
  writeFileSync(join(tools, "ffmpeg"), text, { mode: 0o755 });
  vi.stubEnv("PATH", `${tools}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
}

describeWith([program("ffmpeg"), program("truncate")], "an ffmpeg that exits 0", () => {
  test.each(["mp4", "mkv", "webm"])("over a .%s that is cut short fails render and join", async (ending) => {
    const parts = await renderShards(temporaryFolder(), ending, 2);
    const folder = folderWith({ [`out.${ending}`]: "older" });
    const out = join(folder, `out.${ending}`);
    afterFfmpeg('truncate -s -100 "$out"');
    await expect(render(out)).rejects.toThrow(/does not read back as 12 frames/);
    await expect(joinInto(out, parts)).rejects.toThrow(/does not read back as 12 frames/);
    expect([readdirSync(folder), readFileSync(out, "utf8")]).toEqual([[`out.${ending}`], "older"]);
  });

  test("after failing to write the file's last bytes fails", async () => {
    afterFfmpeg('echo "Error writing trailer of $out: No space left on device" >&2');
    await expect(render(join(temporaryFolder(), "out.mkv"))).rejects.toThrow(/out.mkv: the disk is full/);
  });

  test("over a video that lacks its sound fails", async () => {
    const folder = temporaryFolder();
    const music = { path: writeClick(join(folder, "song.wav"), 0, 1), offset: 0 };
    afterFfmpeg('ffmpeg -v error -nostdin -i "$out" -an -c copy "$out.mkv" && mv "$out.mkv" "$out"');
    await expect(render(join(folder, "out.mkv"), { music, to: 1 })).rejects.toThrow(/sound is cut short/);
  });
});

test("a raw file that has lost bytes does not take the name", async () => {
  const folder = folderWith({ "out.y4m": "older" });
  const file = await startFile(join(folder, "out.y4m"));
  writeFileSync(file.path, "0123456789");
  truncateSync(file.path, 4);
  await expect(file.commit(10)).rejects.toThrow(/only 4 of its 10 bytes/);
  await file.discard();
  expect([readdirSync(folder), readFileSync(join(folder, "out.y4m"), "utf8")]).toEqual([["out.y4m"], "older"]);
});

test.each([
  ["a broken ref", "[blank, ref(scene=9)]", /ref failed at 0.\d+ s: .*does not exist/],
  ["a cycle of refs", "[blank, ref(scene=1)]", /leads back to this ref/],
  ["an empty slot", "[blank]", /there is no scene 1/],
])("a render that meets %s fails, and keeps the older file", async (_, scenes, message) => {
  const tracks = rocketDocument({
    "/scene": [
      [0, 0],
      [1, 1],
      [4, 99999],
    ],
  });
  const cwd = folderWith({ "demo.yaml": `base: a.rocket\nscenes: ${scenes}`, "a.rocket": tracks, "out.rgba": "older" });
  const { status, stderr } = await tapline(["render", ".", "--size=16x16", "--threads=1", "--out=out.rgba"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect([readdirSync(cwd).length, readFileSync(join(cwd, "out.rgba"), "utf8")]).toEqual([3, "older"]);
});

describe("a name that cannot be taken", () => {
  // A folder in the way fails a rename on every system, as an open file does on Windows.
  test("is tried again", async () => {
    const out = join(temporaryFolder(), "out.rgba");
    const file = await startFile(out);
    writeFileSync(file.path, "new");
    mkdirSync(out);
    setTimeout(() => rmSync(out, { recursive: true }), 150);
    await file.commit();
    expect(readFileSync(out, "utf8")).toBe("new");
  });

  test("leaves the finished shard and its label under a free name", async () => {
    const folder = folderWith({ "out-2.rgba": "another", "out.rgba.shard.json": "older" });
    const out = join(folder, "out.rgba");
    const draw = (seconds: number) => {
      mkdirSync(out, { recursive: true });
      return painter(gradient)(seconds);
    };
    await expect(render(out, { draw, shard: { index: 1, count: 1 } })).rejects.toThrow(/kept as .*out-3.rgba/);
    expect(readdirSync(folder)).toHaveLength(5);
    expect(readFileSync(`${out}.shard.json`, "utf8")).toBe("older");
    expect(await joinInto(join(folder, "whole.rgba"), [join(folder, "out-3.rgba")])).toEqual({ frames: 12 });
  });
});

describe("temporary files", () => {
  async function startRender(out: string) {
    const child = spawn(process.execPath, [...PROGRAM, out, "1000000"]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await once(child.stderr, "data");
    return child;
  }

  test.skipIf(process.platform === "win32")("of killed runs go, and those of live runs stay", async () => {
    const [elsewhere, abandoned] = [".tapline-00000000-1-0123456789ab.partial", ".tapline-0123456789ab.partial"];
    const folder = folderWith({ [elsewhere]: "", "notes.partial": "" });
    const live = await startRender(join(folder, "a.y4m"));
    live.kill("SIGSTOP");
    const staying = readdirSync(folder);
    const killed = await startRender(join(folder, "b.y4m"));
    killed.kill("SIGKILL");
    await once(killed, "exit");
    writeFileSync(join(folder, abandoned), "");
    utimesSync(join(folder, abandoned), 0, 0);
    expect([staying.length, readdirSync(folder).length]).toEqual([3, 5]);
    await render(join(folder, "c.y4m"));
    expect(readdirSync(folder).sort()).toEqual([...staying, "c.y4m"].sort());
  });

  describeWith([program("ffmpeg"), program("pgrep")], "at a sudden exit", () => {
    test("go, with ffmpeg", async () => {
      const folder = temporaryFolder();
      const child = await startRender(join(folder, "out.mp4"));
      await eventually(() => expect(statSync(join(folder, readdirSync(folder)[0]!)).size).toBeGreaterThan(0));
      child.kill("SIGTERM");
      await once(child, "exit");
      expect(readdirSync(folder)).toEqual([]);
      await eventually(() => expect(spawnSync("pgrep", ["-f", folder]).status).toBe(1));
    });
  });
});
