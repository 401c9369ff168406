import { cosTurns, sinTurns } from "../support/portable-math.ts";

/** A fast Fourier transform of `size` samples, a power of two. Its results are the same on every machine. */
export class Spectrum {
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;
  /** Each index with its bits in reverse order. */
  readonly #reversed: Uint32Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;

  constructor(private readonly size: number) {
    this.#cosines = Float64Array.from({ length: size / 2 }, (_, at) => cosTurns(at / size));
    this.#sines = Float64Array.from({ length: size / 2 }, (_, at) => -sinTurns(at / size));
    const reversed = new Uint32Array(size);
    for (let at = 1; at < size; at++) reversed[at] = ((reversed[at >> 1] as number) >> 1) | ((at & 1) * (size / 2));
    this.#reversed = reversed;
    this.#real = new Float64Array(size);
    this.#imaginary = new Float64Array(size);
  }

  /** The amplitude in each of `size / 2` bins, from 0 Hz up, of samples times their weights. A full sine reads 1. */
  of(samples: Float32Array, weights?: Float64Array): Float32Array {
    const [size, real, imaginary, reversed] = [this.size, this.#real, this.#imaginary.fill(0), this.#reversed];
    for (let at = 0; at < size; at++) real[reversed[at] as number] = (samples[at] as number) * (weights?.[at] ?? 1);
    this.#transform();
    const amplitudes = new Float32Array(size / 2);
    for (let bin = 0; bin < amplitudes.length; bin++) {
      const x = real[bin] as number;
      const y = imaginary[bin] as number;
      amplitudes[bin] = Math.sqrt(x * x + y * y) / amplitudes.length;
    }
    return amplitudes;
  }

  #transform(): void {
    const [size, real, imaginary, cosines, sines] = [
      this.size,
      this.#real,
      this.#imaginary,
      this.#cosines,
      this.#sines,
    ];
    for (let half = 1; half < size; half *= 2) {
      const stride = size / half / 2;
      for (let start = 0; start < size; start += 2 * half) {
        for (let a = start, b = start + half, turn = 0; a < start + half; a++, b++, turn += stride) {
          const cosine = cosines[turn] as number;
          const sine = sines[turn] as number;
          const x = (real[b] as number) * cosine - (imaginary[b] as number) * sine;
          const y = (real[b] as number) * sine + (imaginary[b] as number) * cosine;
          real[b] = (real[a] as number) - x;
          imaginary[b] = (imaginary[a] as number) - y;
          real[a] = (real[a] as number) + x;
          imaginary[a] = (imaginary[a] as number) + y;
        }
      }
    }
  }
}
