// Every frame of a demo at 1920x1080, drawn as the player draws it: warmed up, then in order with checkpoints.
import { execFileSync } from "node:child_process";
import { PerformanceObserver } from "node:perf_hooks";
import { setImmediate } from "node:timers/promises";
import { decodeMusic } from "../src/audio/decode-music.ts";
import { createRenderer } from "../src/render/create-renderer.ts";
import type { Sequencer } from "../src/rkt/sequencer.ts";
import { createStage, listenTo, openShow } from "../src/session/open-show.ts";
import { loadDemo, OFFLINE } from "../src/session/production.ts";
import { packagePath } from "../src/support/package-path.ts";
import { warmUpQuietly } from "../src/threads/v8-tuning.ts";
import { header, median, row } from "./support/statistics.ts";

const RUNS = 3;
const ONE_RUN = "--one-run";

/** Each scene's frame times, in milliseconds. */
type Times = Record<string, number[]>;

interface Run {
  readonly played: Times;
  /** As many draws of each scene's middle frame. Their work never changes, so what is slow here is the machine's. */
  readonly still: Times;
  readonly longestCollection: number;
}

async function playOnce(path: string): Promise<Run> {
  const production = await loadDemo(path, {}, OFFLINE);
  const renderer = createRenderer();
  const stage = createStage(production, renderer);
  const sequencer = (await openShow(production, stage)) as Sequencer;
  const { music } = production.demo.settings;
  if (music) await listenTo(stage, await decodeMusic(music.path), music.offset);
  const picture = renderer.createPicture({ width: 1920, height: 1080 });
  await warmUpQuietly(() => sequencer.warmUp(picture));

  const run = { played: {} as Times, still: {} as Times, longestCollection: 0 };
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) run.longestCollection = Math.max(run.longestCollection, duration);
  }).observe({ entryTypes: ["gc"] });
  const timeFrame = async (times: Times, frame: number): Promise<void> => {
    const start = performance.now();
    stage.draw(picture, frame / 60, sequencer.record);
    // Collections that the event loop has put off count too.
    await setImmediate();
    const slot = sequencer.slotAt(frame / 60);
    const name = sequencer.scenes.get(slot)?.setup.label ?? `[${slot}]`;
    times[name] ??= [];
    times[name].push(performance.now() - start);
  };
  for (let frame = 0; frame / 60 < (sequencer.end ?? 0); frame++) await timeFrame(run.played, frame);
  for (const span of sequencer.spans) {
    const [from = 0, to = 0] = [span.from, span.to].map((row) => Math.ceil(60 * sequencer.secondsAt(row)));
    if (!Number.isFinite(to)) break;
    await timeFrame({}, (from + to) >> 1);
    for (let frame = from; frame < to; frame++) await timeFrame(run.still, (from + to) >> 1);
  }
  return run;
}

function countOverTwice(lists: readonly number[][]): number {
  return lists.flatMap((times) => {
    const limit = 2 * median(times);
    return times.filter((time) => time > limit);
  }).length;
}

/** A frame that is slow in every run is ours to answer for; one that is slow once may be the machine's. */
function printRuns(runs: readonly Run[]): void {
  console.log(header("Scene", "Median ms", "Worst in every run, in medians", "Worst in any run"));
  for (const name of Object.keys(runs[0]?.played ?? {})) {
    const lists = runs.map(({ played }) => played[name] ?? []);
    const shares = lists.map((times) => {
      const usual = median(times);
      return times.map((time) => time / usual);
    });
    const best = (shares[0] ?? []).map((_, frame) => Math.min(...shares.map((list) => list[frame] ?? 0)));
    const figures = [median(lists.flat()), Math.max(...best), Math.max(...shares.flat())];
    console.log(row(name, ...figures.map((figure) => figure.toFixed(1))));
  }
  const counts = (kind: "played" | "still"): string =>
    runs.map((run) => countOverTwice(Object.values(run[kind]))).join(", ");
  const frames = Object.values(runs[0]?.played ?? {}).flat().length;
  console.log(`\nOver twice their scene's median, of ${frames} frames a run: ${counts("played")}`);
  console.log(`The same while redrawing one frame of each scene: ${counts("still")}`);
  console.log(`Longest garbage collection: ${Math.max(...runs.map((run) => run.longestCollection)).toFixed(1)} ms`);
}

const [path = packagePath("demos", "first-light"), mode] = process.argv.slice(2);
if (mode === ONE_RUN) {
  console.log(JSON.stringify(await playOnce(path)));
} else {
  // Each run is a new process, so that first frames are really first.
  const words = [...process.execArgv, process.argv[1] ?? "", path, ONE_RUN];
  printRuns(
    Array.from({ length: RUNS }, () => JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }))),
  );
}
