/** The playhead, in seconds on the timeline. */
export interface Clock {
  /** Never decreases between seeks. While paused it is constant, and exactly the sought time after a seek. */
  now(): number;
  readonly paused: boolean;
  setPaused(paused: boolean): void;
  seek(seconds: number): void;
  close(): void;
}

/** The system's monotonic time, in seconds. */
export function monotonicSeconds(): number {
  return performance.now() / 1000;
}

/** A clock that follows real time. It starts paused at 0. */
export class WallClock implements Clock {
  #position = 0;
  #startedAt: number | undefined;

  constructor(private readonly realTime: () => number = monotonicSeconds) {}

  get paused(): boolean {
    return this.#startedAt === undefined;
  }

  now(): number {
    return this.#startedAt === undefined ? this.#position : this.#position + (this.realTime() - this.#startedAt);
  }

  setPaused(paused: boolean): void {
    if (paused === this.paused) return;
    this.#position = this.now();
    this.#startedAt = paused ? undefined : this.realTime();
  }

  seek(seconds: number): void {
    this.#position = seconds;
    if (!this.paused) this.#startedAt = this.realTime();
  }

  close(): void {}
}
