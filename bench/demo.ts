// Every frame of a demo at 1920x1080, drawn as the player draws it: warmed up, then in order with checkpoints.
import { execFileSync } from "node:child_process";
import { PerformanceObserver } from "node:perf_hooks";
import { setImmediate } from "node:timers/promises";
import { decodeMusic } from "../src/audio/decode-music.ts";
import { createStage, listenTo, openShow } from "../src/cli/open-show.ts";
import { loadDemo, OFFLINE } from "../src/cli/production.ts";
import { createRenderer } from "../src/render/create-renderer.ts";
import type { Sequencer } from "../src/rkt/sequencer.ts";
import { packagePath } from "../src/support/package-path.ts";
import { header, median, row } from "./support/statistics.ts";

const RUNS = 3;
const ONE_RUN = "--one-run";

interface Run {
  /** Each scene's frame times, in milliseconds. */
  readonly scenes: Record<string, number[]>;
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
  await sequencer.warmUp(picture);

  const run = { scenes: {} as Run["scenes"], longestCollection: 0 };
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) run.longestCollection = Math.max(run.longestCollection, duration);
  }).observe({ entryTypes: ["gc"] });
  for (let frame = 0; frame / 60 < (sequencer.end ?? 0); frame++) {
    const start = performance.now();
    stage.draw(picture, frame / 60, sequencer.script);
    // Collections that the event loop has put off count too.
    await setImmediate();
    const slot = sequencer.slotAt(frame / 60);
    const name = sequencer.scenes.get(slot)?.setup.label ?? `[${slot}]`;
    run.scenes[name] ??= [];
    run.scenes[name].push(performance.now() - start);
  }
  return run;
}

/** A frame that is slow in every run is ours to answer for; one that is slow once may be the machine's. */
function printRuns(runs: readonly Run[]): void {
  console.log(header("Scene", "Median ms", "Worst in every run, in medians", "Worst in any run", "Frames over twice"));
  for (const name of Object.keys(runs[0]?.scenes ?? {})) {
    const lists = runs.map(({ scenes }) => scenes[name] ?? []);
    const all = lists.flat();
    const usual = median(all);
    const best = (lists[0] ?? []).map((_, frame) => Math.min(...lists.map((list) => list[frame] ?? 0)));
    const figures = [usual, Math.max(...best) / usual, Math.max(...all) / usual].map((figure) => figure.toFixed(1));
    console.log(row(name, ...figures, `${all.filter((time) => time > 2 * usual).length} of ${all.length}`));
  }
  console.log(`\nLongest garbage collection: ${Math.max(...runs.map((run) => run.longestCollection)).toFixed(1)} ms`);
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
