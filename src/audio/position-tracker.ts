import { clamp } from "../support/math.ts";

/** The seconds over which an error is worked off. */
const SETTLING = 0.1;
/** The most that working off an error may change the speed. */
const STEEPEST = 0.25;
/** How fast the device's speed is learned, per second squared. */
const LEARNING = 2;
/** An error beyond this many seconds is a dropout, not jitter. */
const DROPOUT = 0.1;

/**
 * Turns a device's count of sound taken, which moves a buffer at a time, into a smooth position that never goes back.
 * When the count is seen to move, the last buffer began to play since the look before. A position inside that
 * window is left alone; one outside is steered towards it. All figures are seconds.
 */
export class PositionTracker {
  #speed = 1;
  #position = 0;
  #error = 0;
  #taken = 0;
  #lookedAt = 0;

  constructor(private readonly buffer: number) {}

  /** Back to 0, where it stays until the device takes something. The learned speed is kept. */
  restart(time: number): void {
    this.#position = 0;
    this.#error = 0;
    this.#taken = 0;
    this.#lookedAt = time;
  }

  /** The position at a real time, given how much the device has taken since the restart. */
  update(time: number, taken: number): number {
    const elapsed = time - this.#lookedAt;
    const earliest = Math.max(0, taken - this.buffer);
    const latest = Math.min(taken, earliest + elapsed);
    let position = this.#taken === 0 ? (earliest + latest) / 2 : this.#advanced(elapsed);
    if (taken > this.#taken) {
      this.#error = clamp(position, earliest, latest) - position;
      if (this.#error > DROPOUT) {
        position += this.#error;
        this.#error = 0;
      }
      const lesson = clamp(this.#error, -0.02, 0.02) * Math.min(taken - this.#taken, 0.1) * LEARNING;
      this.#speed = clamp(this.#speed + lesson, 0.75, 1.25);
    }
    // A device that has stopped, or has run dry, stops the picture too.
    this.#position = Math.max(this.#position, Math.min(position, taken + DROPOUT / 2));
    this.#taken = taken;
    this.#lookedAt = time;
    return this.#position;
  }

  #advanced(elapsed: number): number {
    const limit = STEEPEST * elapsed;
    const correction = clamp(this.#error * (1 - Math.exp(-elapsed / SETTLING)), -limit, limit);
    this.#error -= correction;
    return this.#position + this.#speed * elapsed + correction;
  }
}
