// How much of each scene's work only one thread can do, and from that an estimate for more cores.
import { JobRunner } from "../src/render/pool/job-runner.ts";
import { Pool } from "../src/render/pool/pool.ts";
import { packagePath } from "../src/support/package-path.ts";
import { framesOf, openDemo } from "./support/open-demo.ts";
import { header, median, row } from "./support/statistics.ts";

const CORES = [2, 8, 16];
/** Frames are taken from this many places in each scene, and this many in a row at each. */
const PLACES = 3;
const FRAMES = 7;
/** What it is taken to cost to start a phase on all cores and to see it end. */
const BARRIER_MILLISECONDS = 0.005;

/** A frame on one thread: the times of each phase's jobs, and the time outside any phase. */
interface Work {
  readonly phases: readonly number[][];
  readonly outside: number;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Each job goes to the core that is free first. */
function phaseTime(jobs: readonly number[], cores: number): number {
  const ends = new Float64Array(cores);
  for (const job of jobs) {
    const earliest = Math.min(...ends);
    ends[ends.indexOf(earliest)] = earliest + job;
  }
  return Math.max(...ends) + (cores > 1 && jobs.length > 1 ? BARRIER_MILLISECONDS : 0);
}

function frameTime({ phases, outside }: Work, cores: number): number {
  return outside + sum(phases.map((jobs) => phaseTime(jobs, cores)));
}

function loneJobsTime({ phases }: Work): number {
  return sum(phases.filter((jobs) => jobs.length === 1).flat());
}

/** Neighbouring frames do the same jobs, so each job's median leaves the machine's hiccups out. */
function typicalOf(frames: readonly Work[]): Work {
  const timesOf = (phase: number, job: number): number[] => frames.flatMap((work) => work.phases[phase]?.[job] ?? []);
  return {
    phases: frames[0]?.phases.map((jobs, phase) => jobs.map((_, job) => median(timesOf(phase, job)))) ?? [],
    outside: median(frames.map((work) => work.outside)),
  };
}

let phases: number[][] = [];
const { runJob } = JobRunner.prototype;
JobRunner.prototype.runJob = function (this: JobRunner, firstOperation, job): number {
  const start = performance.now();
  const trapped = runJob.call(this, firstOperation, job);
  // One thread takes each phase's jobs in order.
  if (job === 0) phases.push([]);
  phases.at(-1)?.push(performance.now() - start);
  return trapped;
};

// Handing out a phase's jobs is shared between the threads, and timing them is no part of a frame.
let inPhases = 0;
for (const name of ["run", "join"] as const) {
  const method = Pool.prototype[name];
  Pool.prototype[name] = function (this: Pool, firstOperation: number = 0, jobs: number = 0): number {
    const start = performance.now();
    const trapped = method.call(this, firstOperation, jobs);
    inPhases += performance.now() - start;
    return trapped;
  };
}

const { sequencer, picture } = await openDemo(process.argv[2] ?? packagePath("demos", "first-light"), 1);

function drawFrame(frame: number): Work {
  phases = [];
  inPhases = 0;
  const start = performance.now();
  sequencer.stage.draw(picture, frame / 60, sequencer.record);
  return { phases, outside: performance.now() - start - inPhases };
}

const estimates = CORES.map((cores) => `${cores} cores, estimated ms`);
console.log(header("Scene", "One thread, ms", "Recording, ms", "Lone jobs, ms", "Serial share", ...estimates));
for (const { name, from, to } of framesOf(sequencer)) {
  const frames = Array.from({ length: PLACES }, (_, place) => {
    const first = Math.floor(from + ((to - from - FRAMES) * (place + 0.5)) / PLACES);
    // This frame pays for the seek.
    drawFrame(first - 1);
    return typicalOf(Array.from({ length: FRAMES }, (_, nth) => drawFrame(first + nth)));
  });
  const whole = median(frames.map((work) => frameTime(work, 1)));
  const recording = median(frames.map((work) => work.outside));
  const lone = median(frames.map(loneJobsTime));
  const share = `${((100 * (recording + lone)) / whole).toFixed(1)}%`;
  const times = CORES.map((cores) => median(frames.map((work) => frameTime(work, cores))).toFixed(1));
  console.log(row(name, whole.toFixed(1), recording.toFixed(2), lone.toFixed(2), share, ...times));
}
