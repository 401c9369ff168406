// The only file that sets V8's flags. They hold for every thread of the process, so their effects must be seen together.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { BEFORE_TUNING } from "./before-tuning.ts";

function setFlags(flags: string): void {
  (process as NodeJS.EventEmitter).emit(BEFORE_TUNING);
  setFlagsFromString(flags);
}

/**
 * Compiles a kernel library, given in base64. V8's quick first compile runs SIMD several times slower, which would show
 * as a stutter at each new scene. The flags go back afterwards, since the kernel compiler starts far sooner with them.
 */
export function compileFully(wasm: string): WebAssembly.Module {
  setFlags("--no-liftoff --no-wasm-lazy-compilation");
  try {
    return new WebAssembly.Module(Buffer.from(wasm, "base64"));
  } finally {
    setFlags("--liftoff --wasm-lazy-compilation");
  }
}

// Node 20 consults its threshold for optimizing again and again. Later versions fix a function's when it first runs.
const IS_NODE_20 = process.versions.node.startsWith("20.");

/**
 * Call it once every core is drawing, when a compiler thread would take one from the pool and double a frame's time.
 * Optimizing a function that runs once a frame takes up to 40 ms and saves microseconds; a loop over pixels still passes
 * the raised threshold within its first frame.
 */
export function optimizeLess(): void {
  if (IS_NODE_20) setFlags("--ticks-before-optimization=1000 --max-bytecode-size-for-early-opt=0");
  else setFlags("--invocation-count-for-turbofan=100000");
}

/** Warms up so that V8 has no background work left for the show. */
export async function warmUpQuietly(warmUp: () => Promise<void>): Promise<void> {
  if (!IS_NODE_20) optimizeLess();
  await warmUp();
  optimizeLess();
  // The garbage of loading would be collected some seconds into the show.
  collectGarbage();
}

let collect: (() => void) | undefined;

/** Runs a full collection now, in a Node that was started without `--expose-gc`. */
export function collectGarbage(): void {
  setFlags("--expose-gc");
  collect ??= runInNewContext("gc") as () => void;
  collect();
}
