// How fast a 1080p H.264 clip plays, over how fast ffmpeg alone decodes it to RGBA, and what it costs in a release.
// node scripts/run.mjs bench/video.ts [FRAMES] [ROUNDS] [CLIP]
// CLIP is a 1080p clip of at least FRAMES frames at 30 a second, in place of the one that is made here.
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { openClip } from "../src/clips/open-clip.ts";
import { packClip } from "../src/clips/packed/pack-clip.ts";
import { FULL_HD, TAPLINE } from "./support/frame-rate.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { median } from "./support/statistics.ts";

const [count = "600", rounds = "3", given] = process.argv.slice(2);
const frames = Number(count);
const FPS = 30;
const PACKED_FRAMES = Math.min(frames, FPS);
const clip = given ? resolve(given) : join(scratchFolder(), "clip.mp4");

const ffmpeg = (...args: string[]): Buffer => execFileSync("ffmpeg", ["-v", "error", "-nostdin", ...args]);

/** Frames a second, from how much longer a run of all the frames takes than a run of one. Starting up cancels out. */
function rateOf(run: (frames: number) => void): number {
  const [one = 0, all = 0] = [1, frames].map((length) => {
    const start = performance.now();
    run(length);
    return (performance.now() - start) / 1000;
  });
  return (frames - 1) / (all - one);
}

function theirRate(): number {
  return rateOf((length) => ffmpeg("-i", clip, "-an", "-frames:v", `${length}`, "-pix_fmt", "rgba", "-f", "null", "-"));
}

/** It includes drawing each frame at 1080p. */
function ourRate(settings: string): number {
  const module = `--module=video(file=${JSON.stringify(clip)}${settings})`;
  const words = [TAPLINE, "render", module, "--out=null", `--size=${FULL_HD}`, `--fps=${FPS}`];
  return rateOf((length) => execFileSync(process.execPath, [...words, `--to=${length / FPS}`], { stdio: "pipe" }));
}

if (!given) {
  // Moving shapes with grain, at the bit rate of a good download.
  const source = `testsrc2=s=${FULL_HD}:r=${FPS},noise=alls=12:allf=t`;
  ffmpeg(
    "-f",
    "lavfi",
    "-i",
    source,
    "-frames:v",
    count,
    "-c:v",
    "libx264",
    "-preset",
    "veryfast",
    "-b:v",
    "10M",
    clip,
  );
}
const results = Array.from({ length: Number(rounds) }, () => {
  return { theirs: theirRate(), whole: ourRate(""), turned: ourRate(", scale=0.9, rotation=0.02") };
});
console.log(`ffmpeg alone: ${median(results.map(({ theirs }) => theirs)).toFixed(0)} fps`);
for (const [way, title] of [
  ["whole", "video (the target is 0.6x)"],
  ["turned", "video, scaled and turned"],
] as const) {
  const [rate, ratio] = [median(results.map((one) => one[way])), median(results.map((one) => one[way] / one.theirs))];
  console.log(`${title}: ${rate.toFixed(0)} fps, ${ratio.toFixed(2)}x`);
}
let bytes = 0;
for await (const part of packClip(await openClip(clip), [...Array(PACKED_FRAMES).keys()])) bytes += part.length;
console.log(`in a release: ${(bytes / PACKED_FRAMES / 2 ** 20).toFixed(2)} MiB a frame`);
