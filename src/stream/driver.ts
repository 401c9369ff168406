import { beatAt, type Tempo } from "../../rocket/tempo.ts";
import type { MusicBand } from "../settings/signal.ts";

/** A source of a pipe's values over the timeline. */
export interface Driver {
  /** An inactive driver leaves the pipe to the next in order. */
  readonly active: boolean;
  /** Only a track's driver has this. It grows whenever the keys change. */
  readonly revision?: number;
  valueAt(seconds: number): number;
  /** The integral from 0, in value × seconds. */
  integralTo(seconds: number): number;
}

/** What signals and automation read beside the time. */
export interface Environment {
  readonly bpm: number;
  /** The whole tempo, where it changes from `bpm`. */
  readonly changingTempo?: Tempo | undefined;
  /** The music's loudness from 0 to 1 at a time on the timeline. */
  levelAt(band: MusicBand, seconds: number): number;
  /** The music itself, where there is any and a module may hear it. */
  readonly sound?: Sound;
}

/** Music as 16-bit samples, the channels interleaved. */
export interface Sound {
  readonly sampleRate: number;
  readonly channels: number;
  readonly samples: Int16Array;
  /** The position in the music, in seconds, at which the timeline starts. */
  readonly offset: number;
}

/** The beats since time 0. */
export function beatIn({ bpm, changingTempo }: Environment, seconds: number): number {
  return changingTempo ? beatAt(seconds, changingTempo) : (seconds * bpm) / 60;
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
/** No integral sums more than two hours, however late an editor puts its cursor. */
const HOUR = 3600;

/** Any function of time. Its integral is summed on a fixed grid, so it does not depend on the order of calls. */
export class FunctionDriver implements Driver {
  readonly active = true;
  /** By the second at which an hour starts, the integral from there to each whole second. They hold for `summedIn`. */
  private readonly sums = new Map<number, number[]>();
  private summedIn: Environment | undefined;

  constructor(
    readonly valueAt: (seconds: number) => number,
    private readonly source: { readonly environment: Environment },
  ) {}

  /** Each later hour follows the function too, plus the constant that makes it gain as much as the first hour did. */
  integralTo(seconds: number): number {
    if (seconds <= 0) return this.valueAt(0) * seconds;
    if (this.summedIn !== this.source.environment) this.sums.clear();
    this.summedIn = this.source.environment;
    if (seconds <= HOUR) return this.sumFrom(0, seconds);
    const into = seconds % HOUR;
    const start = seconds - into;
    return (this.sumFrom(0, HOUR) * seconds - this.sumFrom(start, HOUR) * into) / HOUR + this.sumFrom(start, into);
  }

  private sumFrom(start: number, duration: number): number {
    let sums = this.sums.get(start);
    if (!sums) {
      for (const other of this.sums.keys()) if (other !== 0) this.sums.delete(other);
      sums = [0];
      this.sums.set(start, sums);
    }
    const whole = Math.floor(duration);
    for (let second = sums.length - 1; second < whole; second++) {
      sums.push((sums[second] ?? 0) + this.area(start + second, 1));
    }
    return (sums[whole] ?? 0) + this.area(start + whole, duration - whole);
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
