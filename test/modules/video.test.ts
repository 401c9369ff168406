import { rmSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { FrameCache } from "../../modules/video/frame-cache.ts";
import { TEST_CARD } from "../../modules/video/test-card.ts";
import { B_FRAMES, countAt, counter, ffmpeg, makeClip } from "../clips/make-clip.ts";
import { openRig } from "../support/open-rig.ts";
import { describeWith, program } from "../support/requirements.ts";
import { digest, drawOnce, pixelAt, type Rig } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const H264 = `${B_FRAMES} -crf 4 -pix_fmt yuv420p`;

async function countsAt(rig: Rig, times: number[]): Promise<number[]> {
  const counts: number[] = [];
  for (const time of times) counts.push(countAt(await rig.draw(time, 32, 18)));
  return counts;
}

function expectNear(actual: number[], expected: number[], tolerance = 3): void {
  const worst = Math.max(...expected.map((level, index) => Math.abs(level - actual[index]!)));
  expect(worst, `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

describeWith([program("ffmpeg")], "video", () => {
  test("shows the clip's frame at each time, by its start, speed and loop", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "a.mp4", counter(60), H264);
    const counts = async (settings: string, times: number[]) =>
      countsAt(
        await openRig(`compose(layers=[blank(color=#ffffff), video(file=a.mp4${settings})])`, { folder }),
        times,
      );
    const nothing = 64;
    expect(await counts("", [4.7, 0.299, 0.3, 5.999, 6, 13.3, 1.2, 1.1])).toEqual([47, 2, 3, 59, 0, 13, 12, 11]);
    expect(await counts(", start=2, speed=0.5, loop=off", [1.99, 2, 4, 99])).toEqual([nothing, 0, 10, 59]);
    const backwards = Array.from({ length: 70 }, (_, step) => 0.05 + step / 10);
    expect(await counts(", speed=-1", backwards)).toEqual(backwards.map((_, step) => (119 - step) % 60));
  });

  test("is drawn at several times in one frame, forwards and backwards", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "a.mp4", counter(60), H264);
    const tiles = ["offset=3.1", "offset=5.9, speed=-1", "offset=0.1"].map(
      (time) => `ref(path=/module/montage/tiles/[0]/video, ${time})`,
    );
    const rig = await openRig(`montage(tiles=[video(file=a.mp4), ${tiles}])`, { folder });
    for (const frame of [0, 1, 2, 27, 26, 13]) {
      const pixels = await rig.draw(frame / 10, 64, 36);
      const counts = [9, 27].flatMap((y) => [16, 48].map((x) => countAt(pixels, 64 * y + x)));
      expect(counts).toEqual([frame, frame + 31, 59 - frame, frame + 1]);
    }
  });

  test("keeps a variable frame rate, and is not misled by rounded times", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "uneven.mkv", `${counter(10)},setpts=N*N`, `-vsync passthrough ${H264}`);
    const uneven = await openRig("video(file=uneven.mkv)", { folder });
    expect(await countsAt(uneven, [0.1, 0.39, 0.4, 2.49, 2.5, 8.1])).toEqual([1, 1, 2, 4, 5, 9]);
    makeClip(folder, "30.mkv", `${counter(9)},settb=1/30,setpts=N`, `-r 30 ${H264}`);
    const frames = Array.from({ length: 20 }, (_, frame) => frame);
    const times = frames.map((frame) => frame / 30);
    expect(await countsAt(await openRig("video(file=30.mkv)", { folder }), times)).toEqual(frames.map((n) => n % 9));
  });

  test("is drawn at once with the nearest frame in hand, and again when the right one has come", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "a.mp4", counter(60), H264);
    const rig = await openRig("video(file=a.mp4, loop=off)", { folder });
    await rig.draw(0.5);
    const picture = rig.stage.renderer.createPicture({ width: 32, height: 18 });
    const draw = () => [rig.stage.draw(picture, 5, (frame) => frame.draw(rig.root)).loading, countAt(picture.pixels)];
    const [isLoading, standIn] = draw();
    expect(isLoading).toBe(true);
    expect(standIn).toBeGreaterThanOrEqual(5);
    await rig.stage.loaded();
    expect(draw()).toEqual([false, 50]);
  });

  test.each([
    ["bt709", "tv", "yuv420p"],
    ["bt470bg", "pc", "yuv420p"],
    ["bt2020nc", "tv", "yuv420p10le"],
    ["bt709", "tv", "yuv444p"],
    ["bt709", "pc", "yuv422p"],
  ])("has the right colours in %s, range %s, as %s", async (space, range, format) => {
    const folder = temporaryFolder();
    const scale = `scale=out_color_matrix=${space.replace("nc", "")}:out_range=${range}:flags=accurate_rnd,format=${format}`;
    const tags = `-colorspace ${space} -color_range ${range} -c:v ffv1`;
    makeClip(folder, "a.mkv", `color=c=0xd04020:s=34x18:d=0.04,format=rgb24,${scale}`, tags);
    expectNear(pixelAt(await drawOnce("video(file=a.mkv)", 0, 34, 18, { folder }), 34, 33, 17), [0xd0, 0x40, 0x20]);
  });

  test("converts every pixel of an odd size, and alike whether or not it fills the frame", async () => {
    const folder = temporaryFolder();
    const slopes = "color=s=52x36:d=0.04,format=gbrp,geq=r=4*X:g=7*Y:b=255-2*X-3*Y";
    makeClip(folder, "a.mkv", `${slopes},format=yuv420p,crop=51:35:0:0:exact=1`, "-c:v ffv1");
    const whole = await drawOnce("video(file=a.mkv)", 0, 51, 35, { folder });
    for (let y = 0; y < 35; y++) {
      for (let x = 0; x < 51; x++) expectNear(pixelAt(whole, 51, x, y), [4 * x, 7 * y, 255 - 2 * x - 3 * y], 6);
    }
    expect(digest(await drawOnce("video(file=a.mkv, rotation=1)", 0, 51, 35, { folder, threads: 2 }))).toBe(
      digest(whole),
    );
  });

  test("stands upright, with square pixels", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "lying.mp4", "color=c=blue:s=32x32:d=0.04,drawbox=w=16:c=red:t=fill,setsar=2", H264);
    ffmpeg(folder, "-i lying.mp4 -c copy -metadata:s:v rotate=90 turned.mp4");
    const colorsOf = async (file: string, ...points: [number, number][]) => {
      const pixels = await drawOnce(`video(file=${file})`, 0, 64, 64, { folder });
      return points.flatMap(([x, y]) => pixelAt(pixels, 64, x, y));
    };
    const [red, blue, black] = [
      [255, 0, 0],
      [0, 0, 255],
      [0, 0, 0],
    ];
    expectNear(await colorsOf("lying.mp4", [2, 18], [61, 45], [32, 14]), [red, blue, black].flat());
    expectNear(await colorsOf("turned.mp4", [18, 61], [45, 2], [14, 32]), [red, blue, black].flat());
  });

  test.each([
    ["a.webm", "-c:v libvpx-vp9 -pix_fmt yuva420p -lossless 1"],
    ["a.mov", "-c:v prores_ks -pix_fmt yuva444p10le"],
    ["a%d.png", ""],
  ])("lets what is below show through %s", async (name, encoding) => {
    const folder = temporaryFolder();
    makeClip(folder, name, "color=s=32x18:d=0.08,format=rgba,geq=r=255:g=0:b=0:a=128*lt(X\\,16)", encoding);
    for (const width of [32, 8]) {
      const pixels = await drawOnce(
        `compose(layers=[blank(color=#0000ff), video(file=${name}, fit=cover)])`,
        0,
        width,
        4,
        { folder },
      );
      expectNear([...pixelAt(pixels, width, 1, 1), ...pixelAt(pixels, width, width - 1, 1)], [128, 0, 127, 0, 0, 255]);
    }
  });

  test("plays numbered pictures at its fps, says where one is missing, and leaves pixel art crisp", async () => {
    const folder = temporaryFolder();
    makeClip(folder, "%05d.png", counter(6), "-start_number 7");
    rmSync(join(folder, "00010.png"));
    const said: string[] = [];
    const rig = await openRig("video(file=%05d.png, fps=2)", { folder, report: (message) => said.push(message) });
    expect(await countsAt(rig, [2.5, 0.49, 0.5, 1.5, 2, 3.5])).toEqual([5, 0, 1, 2, 4, 1]);
    expect(said).toEqual([expect.stringContaining("number 10 is missing")]);

    makeClip(folder, "art.gif", "color=c=white:s=4x2:d=0.04,format=rgb24,drawbox=w=1:c=black:t=fill");
    const levels = async (smooth: string) =>
      new Set(await drawOnce(`video(file=art.gif, smooth=${smooth})`, 0, 64, 32, { folder })).size;
    expect(await levels("off")).toBeLessThan(5);
    expect(await levels("on")).toBeGreaterThan(10);
  });
});

test("a clip's frames take a fixed amount of memory, and each is read once, forwards and backwards", async () => {
  const info = { ...TEST_CARD, width: 1920, height: 1080, times: new Float64Array(2000) };
  for (const direction of [1, -1]) {
    const buffers = new Set<Uint8Array>();
    const reads: number[] = [];
    const read = async (index: number, spare = new Uint8Array(1)) => {
      buffers.add(spare);
      reads.push(index);
      return spare;
    };
    const cache = new FrameCache({ info, readsAhead: true, open: () => ({ read, close() {} }) }, false);
    for (let step = 0; step < 400; step++) {
      cache.beginPicture();
      const wanted = [500, 1500].map((first) => first + direction * step);
      for (const index of wanted) cache.want(index, step, direction < 0);
      for (const index of wanted) await cache.arrival(index);
      expect(wanted.map((index) => cache.nearest(index)?.index)).toEqual(wanted);
    }
    expect(buffers.size).toBeLessThanOrEqual(20);
    expect(reads.length - new Set(reads).size).toBeLessThan(20);
  }
});

function playerOfLongClip() {
  const yuv = { red: 0.3, blue: 0.11, isFullRange: true };
  const info = { ...TEST_CARD, yuv, hasAlpha: false, width: 1920, height: 1080, times: new Float64Array(2000) };
  const reads: number[] = [];
  const buffers = new Set<Uint8Array>();
  let decoded = Promise.resolve();
  const read = async (index: number, spare = new Uint8Array(1)) => {
    buffers.add(spare);
    reads.push(index);
    decoded = decoded.then(() => setImmediate());
    await decoded;
    return spare;
  };
  const cache = new FrameCache({ info, readsAhead: true, open: () => ({ read, close() {} }) }, false);
  let recording = 0;
  /** `leisure` is how many frames the decoder has time for between two pictures. */
  const play = async (from: number, to: number, leisure = 0) => {
    for (let index = from; index < to; index++) {
      cache.beginPicture();
      cache.want(index, recording++, false);
      await cache.arrival(index);
      expect(cache.nearest(index)?.index).toBe(index);
      for (let turn = 0; turn < leisure; turn++) await setImmediate();
    }
  };
  return { cache, play, reads, buffers };
}

test("a decoder that keeps up leaves the frames that were shown in hand", async () => {
  const { cache, play } = playerOfLongClip();
  await play(0, 100, 3);
  expect(cache.nearest(80)?.index).toBe(80);
});

test("one that is behind refills them, until the clip has once gone back", async () => {
  const { play, reads, buffers } = playerOfLongClip();
  await play(0, 100);
  expect(buffers.size).toBeLessThanOrEqual(20);
  await play(80, 130);
  reads.length = 0;
  await play(110, 115);
  expect(reads).toEqual([]);
});
