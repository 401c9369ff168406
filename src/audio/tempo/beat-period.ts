import type { Onsets } from "./onsets.ts";

/** The tempos to choose among, and how the likeliest of them is favoured. */
export interface TempoRange {
  readonly slowest: number;
  readonly fastest: number;
  readonly likeliest: number;
}

/** A tempo this many octaves from the likeliest needs a score about 1.6 times as high. */
const SPREAD_OCTAVES = 1.4;
/** Music repeats after a beat, and after the parts and multiples of its bar. Bars of three beats are the rarer. */
const METRES = [
  { beats: [1, 2, 4, 8], weight: 1 },
  { beats: [1, 3, 6], weight: 0.85 },
];
const MOST_BEATS = 8;
/** Less likeness between a beat and the next few, of at most 1, is what noise and drones have. */
const LEAST_LIKENESS = 0.07;
const TEMPO_RATIO = 1.001;
/** How far the rough tempo may be off, as a share. */
const ROUGHNESS = 0.006;
/** Tempos are tried so close together that two grids drift apart by this many steps over the whole excerpt. */
const DRIFT_STEPS = 0.25;

/** The tempo to about half a percent, from how the onsets resemble themselves later on; undefined where they do not. */
export function roughTempo({ any, stepsASecond }: Onsets, range: TempoRange): number | undefined {
  const longest = Math.min(any.length / 2, (MOST_BEATS * 60 * stepsASecond) / range.slowest + 2);
  const likeness = autocorrelation(any, Math.floor(longest));
  const likenessAt = (lag: number): number => {
    const [before = 0, after = 0] = likeness.subarray(Math.floor(lag));
    return before + (after - before) * (lag % 1);
  };
  let best: { bpm: number; score: number } | undefined;
  for (let bpm = range.slowest; bpm <= range.fastest; bpm *= TEMPO_RATIO) {
    const period = (60 * stepsASecond) / bpm;
    const byMetre = METRES.map(({ beats, weight }) => {
      const lags = beats.map((count) => count * period).filter((lag) => lag + 1 < likeness.length);
      return (weight * lags.reduce((sum, lag) => sum + likenessAt(lag), 0)) / lags.length;
    });
    const repeating = Math.max(...byMetre);
    // A beat that divides in two is likelier than one of three eighths, which repeats as well.
    const dividing = Math.max(0, likenessAt(period / 2)) / 4;
    const score = (repeating + dividing) * Math.exp(-0.5 * (Math.log2(bpm / range.likeliest) / SPREAD_OCTAVES) ** 2);
    if (repeating >= LEAST_LIKENESS && score > (best?.score ?? 0)) best = { bpm, score };
  }
  return best?.bpm;
}

/** The tempo near a rough one at which the onsets of all beats pile up most sharply. */
export function exactTempo({ any, stepsASecond }: Onsets, rough: number): number {
  const bins = Math.round((60 * stepsASecond) / rough);
  let best = { bpm: rough, sharpness: 0 };
  for (let error = -ROUGHNESS; error <= ROUGHNESS; error += DRIFT_STEPS / any.length) {
    const bpm = rough * (1 + error);
    const sharpness = fold(any, (60 * stepsASecond) / bpm, bins).reduce((sum, value) => sum + value * value, 0);
    if (sharpness > best.sharpness) best = { bpm, sharpness };
  }
  return best.bpm;
}

/** The mean of a curve at each of `bins` places in a period, which is given in steps. */
export function fold(curve: Float32Array, period: number, bins: number): Float64Array {
  const [sums, weights] = [new Float64Array(bins), new Float64Array(bins)];
  for (let step = 0, place = 0; step < curve.length; step++, place += bins / period) {
    if (place >= bins) place -= bins;
    const low = Math.floor(place);
    const high = (low + 1) % bins;
    const share = place - low;
    sums[low] = (sums[low] as number) + (curve[step] as number) * (1 - share);
    sums[high] = (sums[high] as number) + (curve[step] as number) * share;
    weights[low] = (weights[low] as number) + 1 - share;
    weights[high] = (weights[high] as number) + share;
  }
  return sums.map((sum, bin) => sum / (weights[bin] || 1));
}

/** For each lag up to the longest: 1 where the curve repeats exactly, and about 0 where it has no relation to itself. */
function autocorrelation(curve: Float32Array, longest: number): Float64Array {
  const mean = curve.reduce((sum, value) => sum + value, 0) / curve.length;
  const centred = curve.map((value) => value - mean);
  const products = new Float64Array(longest).map((_, lag) => {
    let sum = 0;
    for (let at = lag; at < centred.length; at++) sum += (centred[at] as number) * (centred[at - lag] as number);
    return sum / (centred.length - lag);
  });
  return products.map((product) => product / (products[0] || 1));
}
