import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseFrameRate, secondsAtFrame } from "../../src/export/frame-plan.ts";
import { type JoinRequest, joinShards } from "../../src/export/join-shards.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { never, type Options, painter, playBack, probe, render, renderShards, writeClick } from "./fixtures.ts";

const joined = (out: string, parts: string[], rest: Partial<JoinRequest> = {}) =>
  joinShards({ out, parts, report: () => {}, signal: never, ...rest });

describe("raw shards", () => {
  test.each(["rgba", "y4m"])("joined in any order equal the whole .%s", async (ending) => {
    const folder = temporaryFolder();
    const [whole, out] = [join(folder, `whole.${ending}`), join(folder, `out.${ending}`)];
    await render(whole, { from: 0.03 });
    const parts = await renderShards(folder, ending, 3, { from: 0.03 });
    await joined(out, [...parts.toReversed(), `${parts[0]}.shard.json`], { fingerprint: "demo" });
    expect(readFileSync(out).equals(readFileSync(whole))).toBe(true);
    if (ending !== "rgba") return;
    expect(Buffer.concat(parts.map((part) => readFileSync(part))).equals(readFileSync(whole))).toBe(true);
  });

  test("missing, repeated, foreign and damaged shards are refused by name", async () => {
    const folder = temporaryFolder();
    const out = join(folder, "out.rgba");
    const [a, b, c] = (await renderShards(folder, "rgba", 3)) as [string, string, string];
    await expect(joined(out, [a, c])).rejects.toThrow("Shard 2/3 is missing");
    await expect(joined(out, [a, b, c, b])).rejects.toThrow(`Shard 2/3 is repeated: ${b}, ${b}`);
    const warnings: string[] = [];
    await joined(join(temporaryFolder(), "other.rgba"), [a, b, c], {
      fingerprint: "other",
      report: (text) => warnings.push(text),
    });
    expect(warnings).toEqual([expect.stringMatching(/different demo/)]);
    await expect(joined(a, [a, b, c])).rejects.toThrow(/would replace the input/);
    await expect(joined(join(folder, "out.y4m"), [a, b, c])).rejects.toThrow(/is not a .y4m file/);
    truncateSync(c, 100);
    await expect(joined(out, [a, b, c])).rejects.toThrow(`${c} is cut short`);
    rmSync(`${b}.shard.json`);
    await expect(joined(out, [a, b, c])).rejects.toThrow(`${b} has no`);
    expect(existsSync(out)).toBe(false);
  });

  test.each<[string, Options]>([
    ["size", { size: { width: 16, height: 32 } }],
    ["frame rate", { fps: "59.94" }],
    ["range", { from: 1, to: 1.2 }],
    ["number of shards", { shard: { index: 2, count: 3 } }],
    ["demo", { fingerprint: "edited" }],
  ])("shards that differ in %s are refused", async (trait, options) => {
    const folder = temporaryFolder();
    const parts = await renderShards(folder, "rgba", 2);
    await render(parts[1]!, { shard: { index: 2, count: 2 }, ...options });
    await expect(joined(join(folder, "out.rgba"), parts)).rejects.toThrow(new RegExp(`differ in ${trait}.*part2.rgba`));
  });
});

describeWith([program("parallel")], "GNU parallel", () => {
  test("renders shards that join", async () => {
    const folder = temporaryFolder();
    const script = fileURLToPath(new URL("render-process.ts", import.meta.url));
    const command = [process.execPath, "--import", "tsx", script, join(folder, "part{}.rgba"), "0.2", "{}/2"];
    const env = { ...process.env, PARALLEL_HOME: temporaryFolder() };
    execFileSync("parallel", ["--quote", ...command, ":::", "1", "2"], { env, stdio: "ignore" });
    const parts = readdirSync(folder).map((name) => join(folder, name));
    await joined(join(folder, "out.rgba"), parts);
    await render(join(folder, "whole.rgba"));
    expect(readFileSync(join(folder, "out.rgba")).equals(readFileSync(join(folder, "whole.rgba")))).toBe(true);
  });
});

describeWith([program("ffmpeg"), program("ffprobe")], "video", () => {
  const cutAt = (cut: number) => painter((seconds) => (seconds >= cut ? [255, 255, 255] : [0, 0, 0]));

  function expectInSync(path: string, frames: number, frameLength: number): void {
    const { times, greys, click, soundLength } = playBack(path);
    expect(times).toHaveLength(frames);
    for (const [i, time] of times.entries()) expect(Math.abs(time - times[0]! - i * frameLength)).toBeLessThan(0.0015);
    expect(Math.abs(times[greys.findIndex((grey) => grey > 128)]! - click!)).toBeLessThan(0.002);
    expect(Math.abs(soundLength - frames * frameLength)).toBeLessThan(0.025);
  }

  test.each([
    ["mp4", "60"],
    ["mp4", "29.97"],
    ["mkv", "29.97"],
    ["webm", "60"],
  ])("a click and a cut stay together in .%s at %s fps, whole and joined", async (ending, fps) => {
    const folder = temporaryFolder();
    const at = (frame: number) => secondsAtFrame(frame, parseFrameRate(fps));
    const music = { path: writeClick(join(folder, "click.wav"), at(43), at(45)), offset: 0 };
    const options = { fps, to: at(50), draw: cutAt(at(43)), music };
    const [whole, out] = [join(folder, `whole.${ending}`), join(folder, `out.${ending}`)];
    await render(whole, options);
    const parts = [1, 2, 3].map((index) => join(folder, `${index}.${ending}`));
    for (const [i, part] of parts.entries()) await render(part, { ...options, shard: { index: i + 1, count: 3 } });
    await joined(out, parts.toReversed(), { music });
    expectInSync(whole, 50, at(1));
    expectInSync(out, 50, at(1));
  });

  test.each([
    ["click.mp3", 0.25, 0.21],
    ["click.ogg", -0.3, 0.1],
  ])("%s with offset %d from %d s stays in sync", async (name, offset, from) => {
    const folder = temporaryFolder();
    const music = { path: writeClick(join(folder, name), 0.5 + offset, 2), offset };
    await render(join(folder, "out.mp4"), { from, to: 0.7, draw: cutAt(0.5), music });
    expectInSync(join(folder, "out.mp4"), 42 - Math.ceil(from * 60), 1 / 60);
  });

  test.each(["mp4", "mkv"])("shards of two or three frames join evenly in .%s", async (ending) => {
    const folder = temporaryFolder();
    const out = join(folder, `out.${ending}`);
    const report = vi.fn();
    const music = { path: "unused.wav", offset: 0 };
    await joined(out, await renderShards(folder, ending, 4, { to: 10 / 60, music }), { report });
    expect(playBack(out).times.map((time) => Math.round(time * 60))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(report).toHaveBeenCalledWith(expect.stringContaining("--demo"));
  });

  test("awkward file names work", async () => {
    const name = process.platform === "win32" ? "-it's é 100%d" : `-pipe:it's "é" \\ 100%d`;
    const folder = join(temporaryFolder(), name);
    mkdirSync(folder);
    const previous = process.cwd();
    process.chdir(folder);
    onTestFinished(() => process.chdir(previous));
    const music = { path: writeClick(`${name}.wav`, 0, 0.1), offset: 0 };
    const parts = [`${name}1.mp4`, `${name}2.mp4`];
    for (const [i, part] of parts.entries()) await render(part, { shard: { index: i + 1, count: 2 } });
    await joined(`${name}.mp4`, parts, { music });
    expect(probe(`${name}.mp4`, "-show_streams").streams).toMatchObject([
      { codec_name: "h264", nb_frames: "12", color_space: "bt709" },
      { codec_name: "aac" },
    ]);
  });

  test.each(["mp4", "mkv"])("a truncated or unsharded .%s is refused", async (ending) => {
    const folder = temporaryFolder();
    const [whole, out] = [join(folder, `whole.${ending}`), join(folder, `out.${ending}`)];
    const parts = await renderShards(folder, ending, 1, { to: 1 });
    truncateSync(parts[0]!, statSync(parts[0]!).size - 200);
    await expect(joined(out, parts)).rejects.toThrow(/part1.* is cut short/);
    await render(whole);
    await expect(joined(out, [whole])).rejects.toThrow(/is not a shard/);
  });
});
