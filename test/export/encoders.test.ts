import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { joinShards } from "../../src/export/join-shards.ts";
import { describeWith, program } from "../support/requirements.ts";
import { tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { ffmpeg, never, painter, probe, render, renderShards } from "./fixtures.ts";

const streamOf = (path: string) => probe(path, "-count_frames", "-show_streams").streams[0];

describeWith([program("ffmpeg"), program("ffprobe")], "choosing how video is encoded", () => {
  test.each(["mp4", "webm"])("a draft .%s has every frame, and the right colours", async (ending) => {
    const out = join(temporaryFolder(), `out.${ending}`);
    await render(out, { encoding: { quality: "draft" }, draw: painter(() => [200, 120, 40]) });
    expect(streamOf(out)).toMatchObject({ nb_read_frames: "12", color_space: "bt709" });
    const pixels = ffmpeg("-i", out, "-vf", "scale=in_color_matrix=bt709,format=rgb24", "-f", "rawvideo", "-");
    for (const [c, level] of [200, 120, 40].entries()) expect(Math.abs(pixels[c]! - level)).toBeLessThanOrEqual(5);
  });

  test.each([
    [["--quality=draft"], { codec_name: "h264", profile: "Constrained Baseline" }],
    [["--encoder=mpeg4"], { codec_name: "mpeg4" }],
    [["--encoder=libx264,profile=main,crf=30"], { codec_name: "h264", profile: "Main" }],
  ])("render %s", async (flags, stream) => {
    const out = join(temporaryFolder(), "out.mp4");
    const args = ["render", "--module=plasma", "--size=64x36", "--to=0.1", "--threads=1", "--out", out, ...flags];
    expect(await tapline(args)).toMatchObject({ status: 0, stderr: "" });
    expect(streamOf(out)).toMatchObject({ ...stream, nb_read_frames: "6" });
  });

  test.each([
    ["out.mp4", "h264_magic", /no video encoder "h264_magic".*libx264/],
    ["out.mp4", "aac", /no video encoder "aac"/],
    ["out.mp4", "libx264,-crf 3", /write a name and any options/],
    ["out.mp4", "libx264,preset=warp", /libx264 cannot write a 32x16 .mp4 .*preset/],
    ["out.webm", "libx264", /libx264 cannot write a 32x16 .webm .*VP9/],
    ["out.y4m", "libx264", /are for .mp4, .mkv and .webm/],
  ])("%s with %s is refused before any drawing", async (name, encoder, message) => {
    const [folder, draw] = [temporaryFolder(), vi.fn()];
    await expect(render(join(folder, name), { draw, encoding: { encoder } })).rejects.toThrow(message);
    expect([draw.mock.calls, readdirSync(folder)]).toEqual([[], []]);
  });

  test("drafts join with each other, and with no other quality", async () => {
    const drafts = await renderShards(temporaryFolder(), "mp4", 2, { encoding: { quality: "draft" } });
    const [, usual] = await renderShards(temporaryFolder(), "mp4", 2);
    const request = { out: join(temporaryFolder(), "out.mp4"), report: () => {}, signal: never };
    expect(await joinShards({ ...request, parts: drafts })).toEqual({ frames: 12 });
    await expect(joinShards({ ...request, parts: [drafts[0]!, usual!] })).rejects.toThrow(/differ in encoding: draft/);
  });
});
