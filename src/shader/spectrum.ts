import { cosTurns, sinTurns } from "../support/portable-math.ts";

export const WINDOW = 2048;
export const BINS = WINDOW / 2;

const COSINES = Float64Array.from({ length: BINS }, (_, at) => cosTurns(at / WINDOW));
const SINES = Float64Array.from({ length: BINS }, (_, at) => -sinTurns(at / WINDOW));
const REVERSED = Uint16Array.from({ length: WINDOW }, (_, at) =>
  Number.parseInt([...(at + WINDOW).toString(2).slice(1)].reverse().join(""), 2),
);
const real = new Float64Array(WINDOW);
const imaginary = new Float64Array(WINDOW);

/** The amplitude of each frequency in a window of samples, each weighted. A full sine, unweighted, reads 1. */
export function spectrumOf(samples: Float32Array, weights?: Float64Array): Float32Array {
  for (let at = 0; at < WINDOW; at++) real[REVERSED[at] as number] = (samples[at] as number) * (weights?.[at] ?? 1);
  imaginary.fill(0);
  for (let half = 1; half < WINDOW; half *= 2) {
    for (let start = 0; start < WINDOW; start += 2 * half) {
      for (let a = start, b = start + half, turn = 0; a < start + half; a++, b++, turn += BINS / half) {
        const cosine = COSINES[turn] as number;
        const sine = SINES[turn] as number;
        const x = (real[b] as number) * cosine - (imaginary[b] as number) * sine;
        const y = (real[b] as number) * sine + (imaginary[b] as number) * cosine;
        real[b] = (real[a] as number) - x;
        imaginary[b] = (imaginary[a] as number) - y;
        real[a] = (real[a] as number) + x;
        imaginary[a] = (imaginary[a] as number) + y;
      }
    }
  }
  const amplitudes = new Float32Array(BINS);
  for (let bin = 0; bin < BINS; bin++) {
    const x = real[bin] as number;
    const y = imaginary[bin] as number;
    amplitudes[bin] = Math.sqrt(x * x + y * y) / BINS;
  }
  return amplitudes;
}
