import { beatAt } from "../../rocket/tempo.ts";
import type { Signal, Wave } from "../settings/signal.ts";
import { fract, mix } from "../support/math.ts";
import { sinTurns } from "../support/portable-math.ts";
import { mixSeed, noise } from "../support/random.ts";
import type { Environment } from "./driver.ts";

/** Keeps a cycle that starts exactly on a frame from reading as the end of the one before. */
const ROUNDING = 1e-9;

export function signalValue(signal: number | Signal, seconds: number, environment: Environment, seed: number): number {
  if (typeof signal === "number") return signal;
  if ("terms" in signal) {
    let result = signal.signal === "add" ? 0 : 1;
    for (let index = 0; index < signal.terms.length; index++) {
      const term = signalValue(signal.terms[index] ?? 0, seconds, environment, mixSeed(seed, index));
      result = signal.signal === "add" ? result + term : result * term;
    }
    return result;
  }
  if (signal.signal === "level") return mix(signal.min, signal.max, environment.levelAt(signal.band, seconds));
  const cycles = cyclesAt(signal, seconds, environment) + signal.phase;
  return mix(signal.min, signal.max, waveValue(signal.signal, cycles, seed));
}

function cyclesAt({ unit, amount }: Wave, seconds: number, { bpm, changingTempo }: Environment): number {
  if (unit === "hz") return seconds * amount;
  // The order of the sums decides their rounding, and so the bytes of a frame.
  return changingTempo ? beatAt(seconds, changingTempo) / amount : seconds * (bpm / 60 / amount);
}

/** From 0 to 1. The sine starts in the middle, the square high, the triangle and saw low. */
function waveValue(wave: Wave["signal"], cycles: number, seed: number): number {
  switch (wave) {
    case "sin":
      return 0.5 + 0.5 * sinTurns(cycles);
    case "triangle":
      return 1 - Math.abs(2 * fract(cycles) - 1);
    case "saw":
      return Math.max(0, cycles - Math.floor(cycles + ROUNDING));
    case "square":
      return fract(cycles + ROUNDING) < 0.5 ? 1 : 0;
    case "noise":
      return noise(seed, cycles);
  }
}
