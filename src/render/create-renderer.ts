import { availableParallelism } from "node:os";
import { startWorkers } from "../threads/start-workers.ts";
import { timeLimit } from "../threads/time-limit.ts";
import { Renderer } from "./renderer.ts";

/** A renderer on Node's worker threads; by default, one thread for each core. */
export function createRenderer(threads = availableParallelism()): Renderer {
  return new Renderer(threads, startWorkers, timeLimit);
}
