// How the main thread and the workers talk: words in shared memory, and a port for the kernels' code.

/** Words of the control block. The two that threads contend for have a cache line each. */
export const Control = {
  /** Grows with each phase: what idle workers watch. */
  phase: 0,
  unfinished: 16,
  firstOperation: 32,
  heapBytes: 34,
  kernelGeneration: 35,
  profiling: 36,
  trappedOperation: 37,
  sleepers: 38,
  mainWaits: 39,
  readyWorkers: 40,
  /** Then two cache lines for each thread. The first begins with its unclaimed jobs: `first | end << 16`. */
  shares: 48,
  /** The second begins with the operation that the thread is in, or 0. It names a kernel that never returns. */
  running: 64,
  wordsAThread: 32,
} as const;

/** Words at the start of an operation. Its target and its arguments follow: see `argumentOffset`. */
export const Operation = {
  next: 0,
  kernel: 1,
  jobs: 2,
  nanoseconds: 3,
  /** So many jobs from the first are skipped. They may wrap round from the last job to job 0. */
  firstSkipped: 4,
  skipped: 5,
  headerBytes: 32,
} as const;

export interface ThreadSetup {
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  readonly thread: number;
  readonly threads: number;
  readonly scratch: number;
}

/** Gives a kernel number its code, or takes it away. */
export interface KernelMessage {
  readonly slot: number;
  readonly code?: { readonly module: WebAssembly.Module; readonly name: string };
}

/** The threads beside the main one. */
export interface Helpers {
  /** Compiles a kernel library, given in base64, for all threads. */
  compile(wasm: string): WebAssembly.Module;
  send(message: KernelMessage): void;
  close(): void;
}

export type StartHelpers = (setups: readonly ThreadSetup[]) => Helpers;

/** For a host whose threads cannot share memory, such as a page opened from a file. */
export const noHelpers: StartHelpers = () => ({
  compile: (wasm) => new WebAssembly.Module(Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0))),
  send(): void {},
  close(): void {},
});

/** Phases follow each other within microseconds, far sooner than a sleeping thread wakes. */
export const SPINS_BEFORE_SLEEP = 20_000;
