import { THREAD_BYTES } from "../builtin/kernel.gen.ts";
import type { Heap } from "../heap.ts";
import type { Kernel } from "../kernel-types.ts";
import { JobRunner } from "./job-runner.ts";
import { KernelTable } from "./kernel-table.ts";
import {
  Control,
  type Helpers,
  Operation,
  SPINS_BEFORE_SLEEP,
  type StartHelpers,
  type ThreadSetup,
} from "./protocol.ts";

/** An operation that a thread was in when its frame was stopped. */
export interface StuckOperation {
  readonly address: number;
  readonly kernel: Kernel | undefined;
}

interface Crew {
  readonly control: Int32Array;
  readonly runner: JobRunner;
  readonly helpers: Helpers;
}

/** Runs phases of operations on the main thread and its helpers. */
export class Pool {
  readonly kernels: KernelTable;
  private readonly scratches: readonly number[];
  private crew: Crew;
  private trappedAhead = 0;

  constructor(
    private readonly heap: Heap,
    readonly threads: number,
    private readonly startHelpers: StartHelpers,
  ) {
    this.scratches = Array.from({ length: threads }, () => heap.allocate(THREAD_BYTES));
    this.crew = this.startCrew();
    this.kernels = new KernelTable(this.crew.helpers.compile, (message) => {
      this.crew.runner.install(message);
      this.crew.helpers.send(message);
      Atomics.add(this.control, Control.kernelGeneration, 1);
    });
  }

  /** Whether every helper has started. */
  get ready(): boolean {
    return Atomics.load(this.control, Control.readyWorkers) === this.threads - 1;
  }

  set profiling(on: boolean) {
    this.control[Control.profiling] = on ? 1 : 0;
  }

  /** Whether all that was started is done. */
  get idle(): boolean {
    return Atomics.load(this.control, Control.unfinished) === 0;
  }

  /** Runs a chain of operations for each job, and returns when all are done: 0, or an operation that trapped. */
  run(firstOperation: number, jobs: number): number {
    let job = 0;
    // The helpers may be busy with what was started ahead, and a last job is not worth waking them for.
    for (; job < jobs && (job === jobs - 1 || !this.idle); job++) {
      this.control[Control.heapBytes] = this.heap.buffer.byteLength;
      const trapped = this.crew.runner.runJob(firstOperation, job);
      if (trapped) return trapped;
    }
    if (job === jobs) return 0;
    this.start(firstOperation, jobs, job);
    return this.finishPhase();
  }

  /** As `run`, but it leaves the jobs to the helpers and returns at once. They must be `idle`. */
  start(firstOperation: number, jobs: number, firstJob = 0): void {
    const { control, threads } = this;
    const count = jobs - firstJob;
    this.trappedAhead ||= Atomics.exchange(control, Control.trappedOperation, 0);
    control[Control.firstOperation] = firstOperation;
    control[Control.heapBytes] = this.heap.buffer.byteLength;
    Atomics.store(control, Control.unfinished, count);
    for (let thread = 0; thread < threads; thread++) {
      const first = firstJob + Math.ceil((count * thread) / threads);
      const end = firstJob + Math.ceil((count * (thread + 1)) / threads);
      Atomics.store(control, Control.shares + Control.wordsAThread * thread, first | (end << 16));
    }
    Atomics.add(control, Control.phase, 1);
    if (Atomics.load(control, Control.sleepers) > 0) Atomics.notify(control, Control.phase, count);
  }

  /** Helps to finish all that was started ahead. Gives 0, or an operation of it that trapped. */
  join(): number {
    const trapped = this.finishPhase();
    const earlier = this.trappedAhead;
    this.trappedAhead = 0;
    return earlier || trapped;
  }

  /**
   * Drops all work after the main thread was stopped in the middle of a frame, and gives an operation that a
   * thread was in. Helpers that are still at work are replaced, since only ending a thread gets it out of a kernel.
   */
  abandon(): StuckOperation | undefined {
    const stuck = this.scratches.map((_, thread) => this.operationOf(thread)).find(Boolean);
    this.trappedAhead = 0;
    if (stuck || !this.idle) {
      this.close();
      this.crew = this.startCrew();
      this.kernels.sendAll();
    }
    this.profiling = false;
    return stuck;
  }

  close(): void {
    this.crew.helpers.close();
  }

  private get control(): Int32Array {
    return this.crew.control;
  }

  private startCrew(): Crew {
    const { heap, threads } = this;
    const words = Control.shares + Control.wordsAThread * threads;
    // Never freed, since a thread that is being ended may still write to it.
    const address = heap.allocate(4 * words);
    const control = new Int32Array(heap.buffer, address, words).fill(0);
    const [own, ...others] = this.scratches.map((scratch, thread) => {
      return { memory: heap.memory, control, thread, threads, scratch };
    });
    return { control, runner: new JobRunner(own as ThreadSetup), helpers: this.startHelpers(others) };
  }

  private operationOf(thread: number): StuckOperation | undefined {
    const address = this.control[Control.running + Control.wordsAThread * thread];
    if (!address) return undefined;
    return { address, kernel: this.kernels.kernelIn(this.heap.ints[(address >> 2) + Operation.kernel] ?? -1) };
  }

  private finishPhase(): number {
    if (!this.idle) {
      this.crew.runner.drain();
      this.waitForHelpers();
    }
    return Atomics.exchange(this.control, Control.trappedOperation, 0);
  }

  private waitForHelpers(): void {
    const { control } = this;
    for (let spin = 0; ; spin++) {
      const unfinished = Atomics.load(control, Control.unfinished);
      if (unfinished === 0) break;
      if (spin < SPINS_BEFORE_SLEEP) continue;
      Atomics.store(control, Control.mainWaits, 1);
      Atomics.wait(control, Control.unfinished, unfinished);
    }
    Atomics.store(control, Control.mainWaits, 0);
  }
}
