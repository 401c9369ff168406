import type { ComputeKernel } from "../render/kernel-types.ts";
import { mixSeed } from "../support/random.ts";
import type { Context } from "./context.ts";
import { STEPS_A_SECOND } from "./step-schedule.ts";

/** One step of a simulation. It has its own clock, so moving its scene on the timeline changes nothing. */
export class Step {
  /** How many steps came before, warm-up included. */
  index = 0;

  constructor(private readonly context: Context) {}

  /** Seconds on the simulation's clock. */
  get time(): number {
    return this.index / STEPS_A_SECOND;
  }

  /** New for each step. */
  get seed(): number {
    return mixSeed(this.context.seed, this.index);
  }

  /** Runs a kernel over `count` items on all threads, now. */
  compute<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    this.context.stage.renderer.compute(kernel, count, values);
  }
}
