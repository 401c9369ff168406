// What does a seek cost within three minutes that were already played, and how much do the checkpoints hold?
// Usage: node scripts/run.mjs bench/seeking.ts [SETTINGS...]. It fails where a seek takes over 60 steps or a frame differs.
import { DEFAULT_CHECKPOINT_BYTES } from "../src/module/checkpoint-store.ts";
import { random } from "../src/support/random.ts";
import { digest, Rig } from "../test/support/rig.ts";
import { header, median, row } from "./support/statistics.ts";

const SECONDS = 180;
const SEEKS = 60;
const MOST_STEPS = 60;
const MEBIBYTE = 2 ** 20;

async function measure(settings: string): Promise<boolean> {
  const rig = await Rig.of(settings, { threads: 2 });
  const stepsTaken = (): number =>
    Math.max(...[...rig.root.tree()].map(({ simulation }) => simulation?.stepsTaken ?? 0));
  const times = Array.from({ length: SEEKS }, (_, index) => SECONDS * random(1, index));
  const played = new Map<number, string>();
  let mostBytes = 0;
  for (const time of [...times, SECONDS].sort((a, b) => a - b)) {
    played.set(time, digest(await rig.draw(time)));
    mostBytes = Math.max(mostBytes, rig.stage.checkpoints.bytes);
  }
  const steps: number[] = [];
  const milliseconds: number[] = [];
  let exact = true;
  for (const time of times) {
    const [before, start] = [stepsTaken(), performance.now()];
    const pixels = await rig.draw(time);
    milliseconds.push(performance.now() - start);
    steps.push(stepsTaken() - before);
    exact &&= digest(pixels) === played.get(time);
  }
  rig.close();
  const timings = [median(milliseconds), Math.max(...milliseconds)].map((value) => value.toFixed(1));
  console.log(row(settings, Math.max(...steps), ...timings, Math.ceil(mostBytes / MEBIBYTE), exact ? "yes" : "NO"));
  return exact && Math.max(...steps) <= MOST_STEPS && mostBytes <= DEFAULT_CHECKPOINT_BYTES;
}

console.log(header("Module", "Most steps in a seek", "Median ms", "Longest ms", "Checkpoints, MiB", "Same frames"));
for (const settings of process.argv.length > 2 ? process.argv.slice(2) : ["flui2d", "swarm"]) {
  if (!(await measure(settings))) process.exitCode = 1;
}
