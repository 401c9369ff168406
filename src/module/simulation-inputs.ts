import type { Pipe } from "../stream/pipe.ts";
import type { Stream } from "../stream/stream.ts";
import type { Rate, Tap, Values } from "../stream/tap.ts";
import { hash } from "../support/random.ts";
import { STEPS_A_SECOND } from "./step-schedule.ts";

const number = new Float64Array(1);
const numberWords = new Int32Array(number.buffer);

/** The taps that a simulation's steps read. */
export class SimulationInputs {
  /** The phase of each tap that is a rate, summed over the steps taken. They are part of the simulation's state. */
  readonly phases: Float64Array;
  private readonly rates: readonly Tap[];
  private readonly others: readonly Tap[];
  private readonly pipes: readonly Pipe[];
  private drivers: readonly unknown[];

  /** The steps read `timelinePipes` for themselves, so a rate among them counts from the start of the timeline. */
  constructor(
    taps: readonly Tap[],
    private readonly stream: Pick<Stream, "environment">,
    private readonly timelinePipes: readonly Pipe[] = [],
  ) {
    this.rates = taps.filter((tap) => tap.pipes[0]?.param.kind === "rate");
    this.others = taps.filter((tap) => !this.rates.includes(tap));
    this.pipes = [...taps.flatMap((tap) => tap.pipes), ...timelinePipes];
    this.phases = new Float64Array(this.rates.length);
    this.drivers = this.describeDrivers();
  }

  /** Writes one step's values. A rate's phase runs on the simulation's clock, so it does not jump after a pause. */
  takeStep(time: number, values: Values): void {
    for (const tap of this.others) tap.read(time, values);
    for (let index = 0; index < this.rates.length; index++) {
      const { key, pipes } = this.rates[index] as Tap;
      const value = values[key] as { -readonly [Key in keyof Rate]: number };
      value.rate = pipes[0]?.valueAt(time) ?? 0;
      value.phase = this.phases[index] ?? 0;
      this.phases[index] = value.phase + value.rate / STEPS_A_SECOND;
    }
  }

  /** Folds the values at a time into a 52-bit digest. */
  digest(digest: number, time: number): number {
    let low = digest | 0;
    let high = (digest / 2 ** 32) | 0;
    const firstOfTimeline = this.pipes.length - this.timelinePipes.length;
    for (let index = 0; index < this.pipes.length; index++) {
      const pipe = this.pipes[index] as Pipe;
      const isPhase = index >= firstOfTimeline && pipe.param.kind === "rate";
      number[0] = isPhase ? pipe.integralTo(time) + pipe.valueAt(time) : pipe.valueAt(time);
      low = hash((low ^ (numberWords[0] ?? 0)) + high + 1) | 0;
      high = hash((high ^ (numberWords[1] ?? 0)) + low) | 0;
    }
    return (high >>> 12) * 2 ** 32 + ((low ^ high) >>> 0);
  }

  /** Whether any value may differ since the last call. It spares reading minutes of values after each unrelated edit. */
  noticeChange(): boolean {
    const before = this.drivers;
    this.drivers = this.describeDrivers();
    return this.drivers.some((item, index) => item !== before[index]);
  }

  /** Lists what the values depend on. A track with no revision gives NaN, so that it always counts as changed. */
  private describeDrivers(): unknown[] {
    const drivers = this.pipes.flatMap(({ override, track }) => [
      override,
      track,
      track && (track.revision ?? Number.NaN),
    ]);
    return [this.stream.environment, ...drivers];
  }
}
