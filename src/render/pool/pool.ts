import type { Heap } from "../heap.ts";
import { JobRunner, SPINS_BEFORE_SLEEP } from "./job-runner.ts";
import { KernelTable } from "./kernel-table.ts";
import { Control, type Helpers, SCRATCH_BYTES, type StartHelpers, type ThreadSetup } from "./protocol.ts";

/** Runs phases of operations on the main thread and its helpers. */
export class Pool {
  readonly kernels: KernelTable;
  private readonly control: Int32Array;
  private readonly runner: JobRunner;
  private readonly helpers: Helpers;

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

  /** Runs a chain of operations for each job, and returns when all are done: 0, or an operation that trapped. */
  run(firstOperation: number, jobs: number): number {
    const { control } = this;
    control[Control.firstOperation] = firstOperation;
    control[Control.jobs] = jobs;
    control[Control.heapBytes] = this.heap.buffer.byteLength;
    control[Control.trappedOperation] = 0;
    if (jobs === 1) {
      this.runner.runJob(0);
    } else {
      Atomics.store(control, Control.unfinished, jobs);
      this.shareOut(jobs);
      Atomics.add(control, Control.phase, 1);
      if (Atomics.load(control, Control.sleepers) > 0) Atomics.notify(control, Control.phase, jobs - 1);
      this.runner.drain();
      this.waitForHelpers();
    }
    return Atomics.load(control, Control.trappedOperation);
  }

  close(): void {
    this.helpers.close();
  }

  private shareOut(jobs: number): void {
    const { control, threads } = this;
    for (let thread = 0; thread < threads; thread++) {
      const first = Math.ceil((jobs * thread) / threads);
      const end = Math.ceil((jobs * (thread + 1)) / threads);
      Atomics.store(control, Control.shares + Control.wordsAShare * thread, first | (end << 16));
    }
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
