import { type TapParam, tapSuffixes } from "../settings/param-types.ts";
import type { Scalar, Setting } from "../settings/setup.ts";
import { hashText } from "../support/random.ts";
import { beatIn, ConstantDriver, FunctionDriver } from "./driver.ts";
import { Pipe } from "./pipe.ts";
import { signalValue } from "./signal-value.ts";
import type { Stream } from "./stream.ts";

/** A rate tap's value. */
export interface Rate {
  readonly rate: number;
  /** The integral of the rate from the start of the timeline: how far it has got. */
  readonly phase: number;
}

/** Arithmetic on a plain object would give NaN without a word, far from the line at fault. */
class RateValue implements Rate {
  phase = 0;

  constructor(public rate: number) {}

  valueOf(): never {
    throw new TypeError("a rate was used as a number. Use its .phase, which is how far it has got, or its .rate.");
  }
}

export type Values = Record<string, unknown>;

/** A parameter's pipes, one for each of its numbers, read together as the value that its module sees. */
export class Tap {
  readonly pipes: readonly Pipe[];
  private readonly first: Pipe;

  /** `path` ends in the tap's name; `seed` is its context's. */
  constructor(
    readonly key: string,
    private readonly param: TapParam,
    setting: Setting,
    path: string,
    seed: number,
    stream: Stream,
  ) {
    this.pipes = tapSuffixes(param).map((suffix, index) => {
      const own = (Array.isArray(setting) ? setting[index] : setting) as Scalar | boolean | undefined;
      if (own === undefined) {
        const automation = (time: number): number => {
          const value = param.auto?.({ time, beat: beatIn(stream.environment, time), seed });
          return Number(Array.isArray(value) ? value[index] : value);
        };
        return new Pipe(path + suffix, param, new FunctionDriver(automation, stream), "automation");
      }
      if (typeof own !== "object") return new Pipe(path + suffix, param, new ConstantDriver(Number(own)), "setting");
      const signalSeed = hashText(seed, "uniform" in param && param.uniform ? key : key + suffix);
      const signal = (time: number): number => signalValue(own, time, stream.environment, signalSeed);
      return new Pipe(path + suffix, param, new FunctionDriver(signal, stream), "signal");
    });
    this.first = this.pipes[0] as Pipe;
  }

  /** Whether anything but the module's own automation gives the value. */
  get driven(): boolean {
    return this.pipes.some((pipe) => pipe.driverKind !== "automation");
  }

  /** Whether its value can change with time alone. */
  get moves(): boolean {
    return this.param.kind === "rate" || this.pipes.some((pipe) => pipe.driverKind !== "setting");
  }

  /** Writes the value at a time into `values`, which must hold a `restingValue`. Vectors and rates change in place. */
  read(seconds: number, values: Values): void {
    const { kind } = this.param;
    if (kind === "float" || kind === "int") {
      values[this.key] = this.first.valueAt(seconds);
    } else if (kind === "bool") {
      values[this.key] = this.first.valueAt(seconds) === 1;
    } else if (kind === "rate") {
      const value = values[this.key] as { rate: number; phase: number };
      value.rate = this.first.valueAt(seconds);
      value.phase = this.first.integralTo(seconds);
    } else {
      const numbers = values[this.key] as number[];
      for (let index = 0; index < numbers.length; index++) numbers[index] = this.pipes[index]?.valueAt(seconds) ?? 0;
    }
  }
}

/** A value that no driver has touched: the setting where it is a constant, else the default. */
export function restingValue(param: TapParam, setting: Setting): unknown {
  if (Array.isArray(param.default)) {
    return param.default.map((fallback, index) => {
      const given = (setting as readonly Scalar[] | undefined)?.[index];
      return typeof given === "number" ? given : fallback;
    });
  }
  const value = typeof setting === "number" || typeof setting === "boolean" ? setting : param.default;
  return param.kind === "rate" ? new RateValue(value as number) : value;
}
