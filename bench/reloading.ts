// What a day of editing costs: memory over many edits and reloads, and the time from a save to its first frame.
// An argument below 1 runs that share of the repeats.

import { setTimeout as sleep } from "node:timers/promises";
import { openForEditing } from "../src/cli/edit.ts";
import { collectGarbage } from "../src/threads/v8-tuning.ts";
import { fillKernel, flat, KERNEL_MODULE } from "../test/authors/samples.ts";
import { writeFiles } from "../test/support/write-files.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { header, median, row } from "./support/statistics.ts";

const share = Number(process.argv[2] ?? 1);

/** Each version holds 1 MiB, so that one which is never collected shows. */
const heavy = (red: number): string =>
  flat("mine", red, "ballast[0] = 1;", "const ballast = new Array(131072).fill(0.5);");
const folder = writeFiles(scratchFolder(), {
  "demo.yaml": "modules: fx\nscenes:\n  0: mine\n",
  "fx/mine.ts": heavy(0),
  "fx/simd/index.ts": KERNEL_MODULE,
  "fx/simd/kernel.as.ts": fillKernel(0),
});
console.error = (): void => {};
const set = ["connect=off", "listen=off"];
const { player, session, run } = await openForEditing(folder, { video: "mem,size=640x360,fps=60", audio: "mem", set });
const show = (settings: string): unknown => session?.edit([{ type: "set", slot: 0, settings }]);
const running = run();

/** Resolves at the next frame, or the next whose first pixel has this red. */
function frame(red?: number): Promise<void> {
  return new Promise((resolve) => {
    const stop = player.drawn.subscribe(({ picture: { pixels } }) => {
      if (red !== undefined && pixels[0] !== red) return;
      stop();
      resolve();
    });
  });
}

async function memory(): Promise<number[]> {
  // V8 keeps compiled scripts for a few collections.
  for (let round = 0; round < 10; round++) {
    collectGarbage();
    await sleep(20);
  }
  const { heapUsed, rss } = process.memoryUsage();
  return [heapUsed, player.show.stage.renderer.heap.used, rss].map((bytes) => bytes / 2 ** 20);
}

/** Memory is read after a fifth as many again, once the history and the compilers' caches have filled. */
async function measure(name: string, repeats: number, change: (index: number) => Promise<void>): Promise<void> {
  const count = Math.ceil(repeats * share);
  const warmUp = Math.ceil(count / 5);
  const times: number[] = [];
  let before: number[] = [];
  for (let index = 1; index <= warmUp + count; index++) {
    const start = performance.now();
    await change(index);
    if (index > warmUp) times.push(performance.now() - start);
    if (index === warmUp) before = await memory();
  }
  const sizes = (await memory()).map((after, index) => `${before[index]?.toFixed(1)} to ${after.toFixed(1)}`);
  console.log(row(name, count, median(times).toFixed(0), Math.max(...times).toFixed(0), ...sizes));
}

const save = (file: string, sourceOf: (red: number) => string) => (index: number) => {
  writeFiles(folder, { [file]: sourceOf(index % 256) });
  return frame(index % 256);
};

console.log(
  header("Change", "Times", "Median ms to its frame", "Worst ms", "JavaScript MiB", "Shared MiB", "Resident MiB"),
);
await measure("Scene replaced", 1000, (index) => {
  show(`compose(layers=[${index % 2 ? "plasma" : "drizzle"}, moire(rings=${index})])`);
  return frame();
});
show("mine");
await measure("TypeScript module saved", 200, save("fx/mine.ts", heavy));
show("simd");
await measure("Kernel saved", 200, save("fx/simd/kernel.as.ts", fillKernel));
player.stop();
await running;
