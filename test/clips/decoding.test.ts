import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openClip } from "../../src/clips/open-clip.ts";
import { packClip } from "../../src/clips/packed/pack-clip.ts";
import { frameBytesOf } from "../../src/module/clip.ts";
import { InputError } from "../../src/support/errors.ts";
import { describeWith, program } from "../support/requirements.ts";
import { digest } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { B_FRAMES, counter, ffmpeg, makeClip } from "./make-clip.ts";

const MOVING = "testsrc2=s=64x36:r=30:d=2";
/** The last frame, jumps both ways, both sides of a key frame, and a run backwards. */
const ORDER = [-1, 37, 13, 12, 11, 0, 50, 24, 25];

async function open(path: string) {
  const clip = await openClip(path);
  const reader = clip.open();
  onTestFinished(() => reader.close());
  return { clip, info: clip.info, reader };
}

/** Reads frames out of order, and compares them with what ffmpeg gives in one run from the start. */
async function expectFramesOf(folder: string, name: string, clean = (bytes: Uint8Array) => bytes): Promise<void> {
  const { info, reader } = await open(join(folder, name));
  const all = ffmpeg(folder, `-i ${name} -vsync passthrough -pix_fmt ${info.yuv ? "yuv420p" : "rgba"} -f rawvideo -`);
  const size = frameBytesOf(info);
  expect(info.times).toHaveLength(all.length / size);
  for (const place of ORDER) {
    const index = (place + info.times.length) % info.times.length;
    const expected = all.subarray(index * size, (index + 1) * size);
    expect(digest(clean(await reader.read(index))), `frame ${index}`).toBe(digest(clean(expected)));
  }
}

describeWith([program("ffmpeg")], "a clip", () => {
  test.each([
    ["b-frames.mp4", B_FRAMES],
    ["open-gop.mkv", `${B_FRAMES} -x264-params open-gop=1`],
    ["rough-seeks.ts", B_FRAMES],
    ["intra-refresh.mp4", "-c:v libx264 -g 12 -x264-params intra-refresh=1"],
    ["no-stamps.avi", B_FRAMES],
    ["bare.h264", B_FRAMES],
    ["mpeg2.mpg", "-c:v mpeg2video -g 12 -bf 2"],
    ["vp9.webm", "-c:v libvpx-vp9 -g 12 -cpu-used 8"],
  ])("%s gives the right frame in any order", async (name, encoding) => {
    const folder = temporaryFolder();
    makeClip(folder, name, MOVING, encoding);
    await expectFramesOf(folder, name);
  });

  test("that was cut between key frames begins at the cut", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "whole.mp4", MOVING, B_FRAMES);
    ffmpeg(folder, "-ss 0.2 -i whole.mp4 -c copy cut.mp4");
    await expectFramesOf(folder, "cut.mp4");
  });

  test("whose frames change their size, and have no stamps, is counted through", async () => {
    const folder = temporaryFolder();
    const sources = [counter(6), `${counter(12)},trim=start_frame=6,setpts=PTS-STARTPTS,scale=48:28`];
    const halves = sources.map((source) =>
      readFileSync(makeClip(folder, "half.h264", source, "-pix_fmt yuv420p -crf 4")),
    );
    writeFileSync(join(folder, "joined.h264"), Buffer.concat(halves));
    const { reader } = await open(join(folder, "joined.h264"));
    for (const index of [9, 2, 7, 11]) {
      const luma = (await reader.read(index))[0]!;
      expect(Math.round(((luma - 16) * 255) / 219 / 4)).toBe(index);
    }
  });

  test("is read whatever its name and its tags say", async () => {
    const folder = temporaryFolder();
    renameSync(makeClip(folder, "a.png", counter(3), "-f apng"), join(folder, "100%done.png"));
    renameSync(makeClip(folder, "a.mp4", counter(3)), join(folder, "corrupt decoded frame.mp4"));
    for (const name of ["100%done.png", "corrupt decoded frame.mp4"]) {
      const { info, reader } = await open(join(folder, name));
      expect([info.times.length, (await reader.read(0)).length]).toEqual([3, frameBytesOf(info)]);
    }
  });

  test("that is a GIF gives the right frame in any order, with or without transparency", async () => {
    const folder = temporaryFolder();
    const palette = "split[a][b];[a]palettegen[p];[b][p]paletteuse";
    const hole = "format=rgba,geq=r=r(X\\,Y):g=g(X\\,Y):b=b(X\\,Y):a=255*gt(abs(X-N)\\,5)";
    makeClip(folder, "patches.gif", "testsrc=s=64x36:r=25:d=2.4", `-vf ${palette}`);
    makeClip(folder, "holes.gif", "testsrc=s=64x36:r=25:d=2.4", `-vf ${hole},${palette}`);
    const visible = (bytes: Uint8Array) => Uint8Array.from(bytes, (byte, at) => (bytes[at | 3] ? byte : 0));
    for (const name of ["patches.gif", "holes.gif"]) await expectFramesOf(folder, name, visible);
  });

  test("is packed without loss, and smaller where little moves", async () => {
    const folder = temporaryFolder();
    const still = "smptehdbars=s=98x55:r=30:d=1,noise=alls=30,drawbox=x=9:w=9:h=9:c=red:t=fill:enable=gt(n\\,4)";
    for (const [name, source, encoding, share] of [
      ["moving.mp4", MOVING, B_FRAMES, 0.8],
      ["still.mkv", still, "-c:v ffv1 -pix_fmt bgra", 0.2],
    ] as const) {
      const { clip, info, reader } = await open(makeClip(folder, name, source, encoding));
      const indexes = [2, 3, 4, 5, 6, 7, 20, 21];
      const parts: Uint8Array[] = [];
      for await (const part of packClip(clip, indexes)) parts.push(part);
      writeFileSync(join(folder, "packed"), Buffer.concat(parts));
      expect(Buffer.concat(parts).length).toBeLessThan(share * indexes.length * frameBytesOf(info));
      const packed = await open(join(folder, "packed"));
      expect(packed.info).toEqual(info);
      for (const index of indexes)
        expect(digest(await packed.reader.read(index))).toBe(digest(await reader.read(index)));
    }
  });

  test("that is bad is refused with its cause", async () => {
    const folder = temporaryFolder();
    const half = (name: string, encoding: string) => {
      const bytes = readFileSync(makeClip(folder, name, MOVING, encoding));
      writeFileSync(join(folder, name), bytes.subarray(0, Math.floor(bytes.length * 0.7)));
    };
    half("no-index.mp4", B_FRAMES);
    half("half.mp4", `${B_FRAMES} -movflags faststart`);
    half("half.mkv", B_FRAMES);
    half("half.gif", "");
    writeFileSync(join(folder, "empty.mp4"), "");
    makeClip(folder, "sound.wav", "sine=d=0.1");
    makeClip(folder, "wide.mkv", "color=s=8200x2:d=0.04", "-c:v ffv1");
    for (const [name, message] of [
      ["gone.mp4", /^cannot read .*gone\.mp4: there is no such file/],
      ["gone%03d.png", /^cannot read .*gone%03d\.png: there is no such file/],
      [".", /is not a file/],
      ["empty.mp4", /empty\.mp4 is damaged or is not a clip/],
      ["no-index.mp4", /is damaged or is not a clip \(moov atom not found\)/],
      ["half.mp4", /stops short/],
      ["half.mkv", /stops short/],
      ["half.gif", /stops short/],
      ["sound.wav", /has no video in it/],
      ["wide.mkv", /is 8200x2, past the limit of 8192 a side/],
    ] as const) {
      const error = await openClip(join(folder, name)).catch((thrown) => thrown);
      expect.soft(error, name).toBeInstanceOf(InputError);
      expect.soft(error.message, name).toMatch(message);
    }
  });

  test("that is damaged within fails from there to the next key frame, however that is reached", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "whole.mp4", "testsrc2=s=160x90:r=30:d=2", "-c:v libx264 -g 12 -bf 0 -sc_threshold 0");
    const path = join(folder, "whole.mp4");
    const packets = ffmpeg(folder, "-i whole.mp4 -c copy -f framecrc -").toString().match(/^0,.*/gm)!;
    const sizes = packets.map((line) => Number(line.split(",")[4]));
    const bytes = readFileSync(path);
    const at = bytes.indexOf("mdat") + 4 + sizes.slice(0, 24).reduce((sum, size) => sum + size);
    writeFileSync(path, bytes.fill(0xff, at + 200, at + sizes[24]! - 200));
    const { reader } = await open(path);
    await reader.read(23);
    await expect(reader.read(30)).rejects.toThrow(/whole\.mp4 is damaged at 1\.0 s/);
    await expect(reader.read(24)).rejects.toThrow(/is damaged at 0\.8 s/);
    await reader.read(36);
  });
});
