import type { Heap } from "../heap.ts";
import { JobRunner } from "./job-runner.ts";
import { KernelTable } from "./kernel-table.ts";
import {
  Control,
  type Helpers,
  SCRATCH_BYTES,
  SPINS_BEFORE_SLEEP,
  type StartHelpers,
  type ThreadSetup,
} from "./protocol.ts";

/** Runs phases of operations on the main thread and its helpers. */
export class Pool {
  readonly kernels: KernelTable;
  private readonly control: Int32Array;
  private readonly runner: JobRunner;
  private readonly helpers: Helpers;
  private trappedAhead = 0;

  constructor(
    private readonly heap: Heap,
    readonly threads: number,
    startHelpers: StartHelpers,
  ) {
    this.control = new Int32Array(new SharedArrayBuffer(4 * (Control.shares + Control.wordsAShare * threads)));
    const setupOf = (thread: number): ThreadSetup => ({
      memory: heap.memory,
      control: this.control,
      thread,
      threads,
      scratch: heap.allocate(SCRATCH_BYTES),
    });
    this.runner = new JobRunner(setupOf(0));
    this.helpers = startHelpers(Array.from({ length: threads - 1 }, (_, index) => setupOf(index + 1)));
    this.kernels = new KernelTable(this.helpers.compile, (message) => {
      this.runner.install(message);
      this.helpers.send(message);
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
      const trapped = this.runner.runJob(firstOperation, job);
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
      Atomics.store(control, Control.shares + Control.wordsAShare * thread, first | (end << 16));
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

  close(): void {
    this.helpers.close();
  }

  private finishPhase(): number {
    if (!this.idle) {
      this.runner.drain();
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
