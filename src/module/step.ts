import type { ComputeKernel } from "../render/kernel-types.ts";
import type { Renderer } from "../render/renderer.ts";
import { mixSeed } from "../support/random.ts";
import { STEPS_A_SECOND } from "./step-schedule.ts";

/** One step of a simulation. It has its own clock, so moving its scene on the timeline changes nothing. */
export class Step {
  /** How many steps came before, warm-up included. */
  index = 0;

  /** @internal */
  constructor(
    private readonly contextSeed: number,
    private readonly renderer: Pick<Renderer, "compute">,
  ) {}

  /** Seconds on the simulation's clock. */
  get time(): number {
    return this.index / STEPS_A_SECOND;
  }

  /** A seed that differs from step to step, and is the same whenever this step is run again. */
  get seed(): number {
    return mixSeed(this.contextSeed, this.index);
  }

  /** Runs a kernel over `count` items on all threads, now. */
  compute<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    this.renderer.compute(kernel, count, values);
  }
}
