import { setImmediate, setTimeout } from "node:timers/promises";

/** Spaces frames evenly. Timer lateness does not add up, and a slow frame causes no burst after it. */
export class FramePacer {
  #due = Number.NEGATIVE_INFINITY;

  /** Resolves when the next frame is due, always after a turn of the event loop. A rate of 0 is unpaced. */
  async wait(framesPerSecond: number): Promise<void> {
    if (framesPerSecond <= 0) return setImmediate();
    const period = 1000 / framesPerSecond;
    const now = performance.now();
    this.#due = Math.max(this.#due + period, now - period);
    const remaining = this.#due - now;
    await (remaining >= 1 ? setTimeout(remaining) : setImmediate());
  }
}
