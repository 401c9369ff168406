import type { MusicBand } from "../settings/signal.ts";

/** A source of a pipe's values over the timeline. */
export interface Driver {
  /** An inactive driver leaves the pipe to the next in order. */
  readonly active: boolean;
  /** Of a track: it grows whenever the keys change. */
  readonly revision?: number;
  valueAt(seconds: number): number;
  /** The integral from 0, in value × seconds. */
  integralTo(seconds: number): number;
}

/** What signals and automation read beside the time. */
export interface Environment {
  readonly bpm: number;
  /** The music's loudness from 0 to 1 at a time on the timeline. */
  levelAt(band: MusicBand, seconds: number): number;
}

export class ConstantDriver implements Driver {
  readonly active = true;

  /** `start` is the integral's value at time 0. */
  constructor(
    private readonly value: number,
    private readonly start = 0,
  ) {}

  valueAt(): number {
    return this.value;
  }

  integralTo(seconds: number): number {
    return this.start + this.value * seconds;
  }
}

const SAMPLES_A_SECOND = 120;

/** Any function of time. Its integral is summed on a fixed grid, so it does not depend on the order of calls. */
export class FunctionDriver implements Driver {
  readonly active = true;
  /** The integral at each whole second, for `summedIn`. */
  private sums = [0];
  private summedIn: Environment | undefined;

  constructor(
    readonly valueAt: (seconds: number) => number,
    private readonly source: { readonly environment: Environment },
  ) {}

  integralTo(seconds: number): number {
    if (seconds <= 0) return this.valueAt(0) * seconds;
    if (this.summedIn !== this.source.environment) [this.sums, this.summedIn] = [[0], this.source.environment];
    const whole = Math.floor(seconds);
    for (let second = this.sums.length - 1; second < whole; second++) {
      this.sums.push((this.sums[second] ?? 0) + this.area(second, 1));
    }
    return (this.sums[whole] ?? 0) + this.area(whole, seconds - whole);
  }

  private area(from: number, duration: number): number {
    const samples = duration * SAMPLES_A_SECOND;
    let sum = 0;
    for (let index = 0; index < samples; index++) {
      sum += this.valueAt(from + (index + 0.5) / SAMPLES_A_SECOND) * Math.min(samples - index, 1);
    }
    return sum / SAMPLES_A_SECOND;
  }
}
