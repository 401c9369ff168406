import { Control, type KernelMessage, Operation, SPINS_BEFORE_SLEEP, type ThreadSetup } from "./protocol.ts";

type EntryPoint = (parameters: number, job: number, thread: number, scratch: number) => void;

/** One thread's side of the pool: claims jobs of the current phase and runs every operation on each. */
export class JobRunner {
  private readonly entryPoints: (EntryPoint | undefined)[] = [];
  private words: Int32Array;
  private kernelGeneration = 0;

  /** `receive` gives the next message about kernels; the main thread has none and calls `install`. */
  constructor(
    private readonly setup: ThreadSetup,
    private readonly receive: () => KernelMessage | undefined = () => undefined,
  ) {
    this.words = new Int32Array(setup.memory.buffer);
  }

  install({ slot, code }: KernelMessage): void {
    const imports = { env: { memory: this.setup.memory } };
    this.entryPoints[slot] = code && (new WebAssembly.Instance(code.module, imports).exports[code.name] as EntryPoint);
  }

  /** The life of a helper thread: it drains each phase as it comes. */
  helpForEver(): never {
    const { control } = this.setup;
    Atomics.add(control, Control.readyWorkers, 1);
    for (;;) {
      const phase = Atomics.load(control, Control.phase);
      this.drain();
      this.waitForPhaseAfter(phase);
    }
  }

  /**
   * Runs its own share of the jobs, then what is left of the others'. Giving a thread the same rows in every frame
   * keeps them in its cache, which doubles the speed of light effects where cores do not share one.
   */
  drain(): void {
    const { control, thread, threads } = this.setup;
    let done = 0;
    for (let turn = 0; turn < threads; turn++) {
      const share = Control.shares + Control.wordsAThread * ((thread + turn) % threads);
      // The phase cannot change while a claimed job is unfinished, so it is safe to read only after a claim.
      for (let job = this.claim(share, turn === 0); job >= 0; job = this.claim(share, turn === 0)) {
        const trapped = this.runJob(control[Control.firstOperation] ?? 0, job);
        if (trapped) Atomics.store(control, Control.trappedOperation, trapped);
        done++;
      }
    }
    const wasLast = done > 0 && Atomics.sub(control, Control.unfinished, done) === done;
    if (wasLast && Atomics.load(control, Control.mainWaits)) Atomics.notify(control, Control.unfinished);
  }

  /** Gives 0, or the operation that trapped. */
  runJob(firstOperation: number, job: number): number {
    const { control, thread, scratch } = this.setup;
    const running = Control.running + Control.wordsAThread * thread;
    let operation = firstOperation;
    try {
      this.catchUp();
      const { words } = this;
      const profiling = control[Control.profiling] === 1;
      for (; operation !== 0; operation = words[(operation >> 2) + Operation.next] ?? 0) {
        const at = operation >> 2;
        const jobs = words[at + Operation.jobs] ?? 0;
        const skipped = words[at + Operation.skipped] ?? 0;
        if (job >= jobs) continue;
        if (skipped > 0 && (job + jobs - (words[at + Operation.firstSkipped] ?? 0)) % jobs < skipped) continue;
        const entryPoint = this.entryPoints[words[at + Operation.kernel] ?? 0] as EntryPoint;
        const start = profiling ? performance.now() : 0;
        control[running] = operation;
        entryPoint(operation + Operation.headerBytes, job, thread, scratch);
        if (profiling) Atomics.add(words, at + Operation.nanoseconds, (performance.now() - start) * 1e6);
      }
    } catch {
      // The main thread names the kernel and its module; a trap says no more than that.
    }
    control[running] = 0;
    return operation;
  }

  private waitForPhaseAfter(phase: number): void {
    const { control } = this.setup;
    for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (Atomics.load(control, Control.phase) !== phase) return;
    Atomics.add(control, Control.sleepers, 1);
    Atomics.wait(control, Control.phase, phase);
    Atomics.sub(control, Control.sleepers, 1);
  }

  /** The first job of its own share or the last of another's; -1 where there is none. */
  private claim(share: number, own: boolean): number {
    const { control } = this.setup;
    for (;;) {
      const range = Atomics.load(control, share);
      const first = range & 0xffff;
      const end = range >>> 16;
      if (first >= end) return -1;
      if (Atomics.compareExchange(control, share, range, own ? range + 1 : range - 0x10000) === range)
        return own ? first : end - 1;
    }
  }

  private catchUp(): void {
    const { control, memory } = this.setup;
    if ((control[Control.heapBytes] ?? 0) > this.words.byteLength) {
      // Another thread's growth reaches this one late; growing by nothing fetches it now.
      memory.grow(0);
      this.words = new Int32Array(memory.buffer);
    }
    if (control[Control.kernelGeneration] === this.kernelGeneration) return;
    this.kernelGeneration = control[Control.kernelGeneration] ?? 0;
    for (let message = this.receive(); message; message = this.receive()) this.install(message);
  }
}
