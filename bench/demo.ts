// Every frame of a demo at 1920x1080, drawn and presented as the player does it; or its scenes against another build.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { PerformanceObserver } from "node:perf_hooks";
import { Command } from "commander";
import { parseVideo } from "../src/cli/output-settings.ts";
import { packagePath } from "../src/support/package-path.ts";
import { report } from "../src/support/report.ts";
import { openVideo } from "../src/video/open-video.ts";
import { FULL_HD, renderRate } from "./support/frame-rate.ts";
import { framesOf, openDemo, type SceneFrames } from "./support/open-demo.ts";
import { header, median, percentile, row } from "./support/statistics.ts";

const command = new Command("node scripts/run.mjs bench/demo.ts")
  .argument("[demo]", 'a demo file or folder; with none, each build plays its own "First light"')
  .option("--video <settings>", "where frames are presented; it must not wait", `sdl,vsync=off,size=${FULL_HD}`)
  .option("--against <folder>", "compare the scenes' drawing times with those of the build in this folder")
  .option("--scenes <labels>", "only these scenes, with commas between", (labels: string) => labels.split(","))
  .option("--runs <n>", "how often each scene is played", Number, 3)
  .option("--one-run", "play once, and print the times as JSON")
  .parse();
const options = command.opts<{ video: string; against?: string; scenes?: string[]; runs: number; oneRun?: true }>();
const [given] = command.processedArgs as [string | undefined];

/** A scene's first frames load and compile what a transition brings in. */
const LOADING_FRAMES = 6;

function demoOf(build: string): string {
  return given ?? join(build, "demos", "first-light");
}

/** In milliseconds. */
interface FrameTime {
  readonly scene: string;
  readonly drawing: number;
  readonly withPresenting: number;
}

interface Run {
  readonly frames: FrameTime[];
  longestCollection: number;
}

function isWanted({ name }: SceneFrames): boolean {
  return options.scenes?.includes(name) ?? true;
}

async function playOnce(): Promise<Run> {
  const video = await openVideo(parseVideo(options.video), { title: "bench", report, onCommand: () => {} });
  const { sequencer, picture } = await openDemo(demoOf(packagePath()));
  const run: Run = { frames: [], longestCollection: 0 };
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) run.longestCollection = Math.max(run.longestCollection, duration);
  }).observe({ entryTypes: ["gc"] });
  for (const { name, from, to } of framesOf(sequencer).filter(isWanted)) {
    // Where scenes are left out, this frame pays for the seek.
    if (options.scenes) sequencer.stage.draw(picture, from / 60, sequencer.record);
    for (let frame = from; frame < to; frame++) {
      const start = performance.now();
      sequencer.stage.draw(picture, frame / 60, sequencer.record);
      const drawing = performance.now() - start;
      await video.present(picture);
      run.frames.push({ scene: name, drawing, withPresenting: performance.now() - start });
    }
  }
  await video.close();
  return run;
}

function printRuns(runs: readonly Run[]): void {
  const frames = runs.flatMap((run) => run.frames);
  const printRow = (name: string, times: readonly FrameTime[]): void => {
    const drawing = times.map((time) => time.drawing);
    const whole = times.map((time) => time.withPresenting);
    const figures = [median(drawing), percentile(drawing, 99), median(whole), percentile(whole, 99)];
    console.log(row(name, ...figures.map((figure) => figure.toFixed(1))));
  };
  console.log(header("Scene", "Drawing, median ms", "99th percentile", "With presenting, median", "99th percentile"));
  for (const name of new Set(frames.map(({ scene }) => scene))) {
    const own = frames.filter(({ scene }) => scene === name);
    printRow(name, own);
  }
  printRow("All", frames);
  console.log(`\nLongest garbage collection: ${Math.max(...runs.map((run) => run.longestCollection)).toFixed(1)} ms`);
}

/** The milliseconds that a build takes for each frame of a scene after those that load it. */
function meanTime(build: string, from: number, to: number): number {
  const secondsUpTo = (end: number): number => {
    const range = [`--from=${from / 60}`, `--to=${end / 60}`];
    return (end - from) / renderRate(join(build, "dist", "tapline.js"), demoOf(build), ...range);
  };
  const loaded = from + Math.min(LOADING_FRAMES, (to - from) >> 1);
  return (1000 * (secondsUpTo(to) - (loaded > from ? secondsUpTo(loaded) : 0))) / (to - loaded);
}

/** The builds take turns at each scene, so that the machine's drift touches both alike. */
async function compareWith(folder: string): Promise<void> {
  const { sequencer } = await openDemo(demoOf(packagePath()), 1);
  console.log(header("Scene", "Mean ms", "In the other build", "Ratio"));
  for (const { name, from, to } of framesOf(sequencer).filter(isWanted)) {
    const turns = Array.from({ length: options.runs }, () => ({
      ours: meanTime(packagePath(), from, to),
      other: meanTime(folder, from, to),
    }));
    const times = [median(turns.map(({ ours }) => ours)), median(turns.map(({ other }) => other))];
    const ratio = median(turns.map(({ ours, other }) => ours / other));
    console.log(row(name, ...times.map((figure) => figure.toFixed(1)), ratio.toFixed(2)));
  }
}

if (options.oneRun) {
  console.log(JSON.stringify(await playOnce()));
} else if (options.against) {
  await compareWith(options.against);
} else {
  // Each run is a new process, so that first frames are really first.
  const words = [...process.execArgv, ...process.argv.slice(1), "--one-run"];
  const play = (): Run => JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8", maxBuffer: 2 ** 28 }));
  printRuns(Array.from({ length: options.runs }, play));
}
