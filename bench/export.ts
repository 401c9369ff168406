// How far drawing and encoding overlap, whether memory grows with the frame count, and what a draft saves.
// node scripts/run.mjs bench/export.ts [FRAMES] [ENDING...]
// The ending "draft" stands for that last part. "draft:NAME" also times ffmpeg's encoder of that name.
import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { exportFrames } from "../src/export/export-frames.ts";
import { parseFrameRate, planFrames } from "../src/export/frame-plan.ts";
import type { Picture } from "../src/render/picture.ts";
import { packagePath } from "../src/support/package-path.ts";
import { scratchFolder } from "./support/scratch-folder.ts";

const [count = "60", ...endings] = process.argv.slice(2);
const frames = Number(count);
const size = { width: 1280, height: 720 };
const length = size.width * size.height * 4;
const pattern = new Uint8Array(new SharedArrayBuffer(length + 4096)).map((_, i) =>
  i % 4 === 3 ? 255 : (i % 4099) >> 4,
);
/** Where the timed stretches of the bundled demo start, in seconds. */
const STRETCHES = [5, 20, 35, 50, 65];
const idle = new Int32Array(new SharedArrayBuffer(4));

/** Each draw blocks the thread for `drawMilliseconds` without using a core, as if the cores were elsewhere. */
async function run(out: string, frames: number, drawMilliseconds: number): Promise<{ each: number; peak: number }> {
  // Replacing a large file would be timed too.
  if (out !== "null") rmSync(out, { force: true });
  let peak = 0;
  async function draw(seconds: number): Promise<Picture> {
    if (drawMilliseconds > 0) Atomics.wait(idle, 0, 0, drawMilliseconds);
    if (out !== "null") peak = Math.max(peak, process.memoryUsage.rss() / 2 ** 20);
    const shift = (Math.round(seconds * 60) % 1024) * 4;
    return { ...size, pixels: pattern.subarray(shift, shift + length) };
  }
  const plan = planFrames({ fps: parseFrameRate("60"), from: 0, to: frames / 60 });
  const rest = { fingerprint: "", report: console.error, progress: false, signal: new AbortController().signal };
  return { each: 1000 / (await exportFrames({ out, size, plan, draw, ...rest })).fps, peak };
}

/** Times whole 1080p renders of the bundled demo, drawing and music included, in stretches spread over its length. */
function compareQualities(ending: string, encoder: string | undefined): void {
  const out = join(scratchFolder(), `out.${ending}`);
  const ways = [["--quality=high"], ["--quality=draft"], ...(encoder ? [[`--encoder=${encoder}`]] : [])];
  const totals = ways.map((flags) => ({ flags, seconds: 0, bytes: 0 }));
  for (const from of STRETCHES) {
    for (const total of totals) {
      const range = [`--from=${from}`, `--to=${from + (2 * frames) / 60}`];
      const args = ["render", packagePath("demos", "first-light"), `--out=${out}`, "--json", ...range, ...total.flags];
      const printed = execFileSync(process.execPath, [packagePath("dist", "tapline.js"), ...args], {
        encoding: "utf8",
      });
      total.seconds += (JSON.parse(printed) as { seconds: number }).seconds;
      total.bytes += statSync(out).size;
    }
  }
  for (const { flags, seconds, bytes } of totals) {
    const fps = (STRETCHES.length * 2 * frames) / seconds;
    const ratio = (totals[0]?.seconds ?? 0) / seconds;
    console.log(`${ending} ${flags}: ${fps.toFixed(1)} fps, ${ratio.toFixed(2)}x, ${(bytes / 1e6).toFixed(1)} MB`);
  }
}

console.log(`null: ${((await run("null", 1e6, 0)).each * 1000).toFixed(2)} µs a frame`);
for (const ending of endings.length > 0 ? endings : ["rgba", "y4m", "mp4", "webm", "png", "draft"]) {
  if (ending.startsWith("draft")) {
    compareQualities("mp4", ending.split(":")[1]);
    compareQualities("webm", undefined);
    continue;
  }
  const folder = scratchFolder();
  const out = join(folder, `${ending === "png" ? "%05d" : "out"}.${ending}`);
  const short = await run(out, frames, 0);
  const long = await run(out, frames * 10, 0);
  const both = await run(out, frames * 10, long.each);
  console.log(
    `${ending}: ${long.each.toFixed(1)} ms a frame; ${(both.each / long.each).toFixed(2)}x with a draw as long ` +
      `(2 is no overlap); memory ${short.peak.toFixed(0)} MiB, ${long.peak.toFixed(0)} MiB for 10 times the frames`,
  );
  // Raw video is gigabytes.
  rmSync(folder, { recursive: true });
}
