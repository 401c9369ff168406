import { Spectrum } from "../spectrum.ts";
import type { Excerpt } from "./excerpt.ts";

/** How much new sound starts at each step of an excerpt. */
export interface Onsets {
  readonly stepsASecond: number;
  /** Every band counts alike, and quiet notes nearly as much as loud ones. It shows the rhythm best. */
  readonly any: Float32Array;
  /** Loud and low sounds count most, as they do for a listener who tells the beat from the offbeat. */
  readonly accents: Float32Array;
}

const WINDOW = 1024;
const STEP = 128;
/** A band's level is compared with what it was so many steps before. */
const LAG = 3;
const LOWEST_HZ = 40;
const BAND_RATIO = 2 ** (1 / 4);
/** Accents count for half at this frequency, and for less above it. */
const ACCENT_HZ = 1500;
/** What goes on for this long is no onset. */
const BACKGROUND_SECONDS = 0.25;

/** The spectral flux: the sum of the rises in level over bands of a quarter of an octave. */
export function onsetsOf({ samples, sampleRate }: Excerpt): Onsets {
  const spectrum = new Spectrum(WINDOW);
  // A Hann window whose mean is 1.
  const weights = Float64Array.from({ length: WINDOW }, (_, at) => 1 - Math.cos((2 * Math.PI * at) / WINDOW));
  // With silence beyond the ends, each step's window is centred on it.
  const padded = new Float32Array(samples.length + WINDOW);
  padded.set(samples, WINDOW / 2);
  const edges = [Math.max(1, Math.round((LOWEST_HZ * WINDOW) / sampleRate))];
  for (let edge = edges[0] as number; edge < WINDOW / 2; edges.push(edge)) {
    edge = Math.min(WINDOW / 2, Math.max(edge + 1, Math.round(edge * BAND_RATIO)));
  }
  const steps = Math.floor(samples.length / STEP);
  const [any, accents] = [new Float32Array(steps), new Float32Array(steps)];
  const earlier = Array.from({ length: LAG }, () => new Float64Array(edges.length));
  for (let step = 0; step < steps; step++) {
    const amplitudes = spectrum.of(padded.subarray(step * STEP), weights);
    const levels = earlier[step % LAG] as Float64Array;
    let [anyRise, accentRise] = [0, 0];
    for (let band = 0; band + 1 < edges.length; band++) {
      let power = 0;
      const low = edges[band] as number;
      for (let bin = low; bin < (edges[band + 1] as number); bin++) power += (amplitudes[bin] as number) ** 2;
      const level = Math.sqrt(power);
      const before = levels[band] as number;
      levels[band] = level;
      if (level <= before) continue;
      anyRise += Math.log((1 + 100 * level) / (1 + 100 * before));
      accentRise += (level - before) / (1 + (low * sampleRate) / WINDOW / ACCENT_HZ);
    }
    any[step] = anyRise;
    accents[step] = accentRise;
  }
  const stepsASecond = sampleRate / STEP;
  const reach = Math.round((BACKGROUND_SECONDS * stepsASecond) / 2);
  return { stepsASecond, any: aboveBackground(any, reach), accents: aboveBackground(accents, reach) };
}

function aboveBackground(curve: Float32Array, reach: number): Float32Array {
  return curve.map((value, step) => {
    const around = curve.subarray(Math.max(0, step - reach), step + reach + 1);
    return Math.max(0, value - around.reduce((sum, each) => sum + each) / around.length);
  });
}
