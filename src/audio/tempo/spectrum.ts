/** The power at each frequency of a stretch of sound under a Hann window. `size` is a power of two. */
export class Spectrum {
  /** For each of the `size / 2` bins, from 0 Hz up. A full-scale sine gives 1. */
  readonly power: Float64Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;
  readonly #reversed: Uint32Array;

  constructor(private readonly size: number) {
    this.power = new Float64Array(size / 2);
    this.#real = new Float64Array(size);
    this.#imaginary = new Float64Array(size);
    this.#cosines = Float64Array.from({ length: size }, (_, i) => Math.cos((2 * Math.PI * i) / size));
    this.#sines = Float64Array.from({ length: size }, (_, i) => Math.sin((2 * Math.PI * i) / size));
    this.#reversed = new Uint32Array(size);
    for (let i = 1; i < size; i++)
      this.#reversed[i] = ((this.#reversed[i >> 1] as number) >> 1) | ((i & 1) * (size / 2));
  }

  /** Measures around a sample. There is silence beyond the ends. */
  measure(samples: Float32Array, centre: number): void {
    const { size, power } = this;
    const [real, imaginary] = [this.#real, this.#imaginary.fill(0)];
    for (let i = 0, at = centre - size / 2; i < size; i++, at++) {
      const sample = at >= 0 && at < samples.length ? (samples[at] as number) : 0;
      real[this.#reversed[i] as number] = (sample * (1 - (this.#cosines[i] as number)) * 2) / size;
    }
    this.#transform();
    for (let bin = 0; bin < power.length; bin++)
      power[bin] = (real[bin] as number) ** 2 + (imaginary[bin] as number) ** 2;
  }

  /** The fast Fourier transform, in place, of values whose indices have their bits reversed. */
  #transform(): void {
    const [size, real, imaginary] = [this.size, this.#real, this.#imaginary];
    for (let half = 1; half < size; half *= 2) {
      for (let k = 0; k < half; k++) {
        const cosine = this.#cosines[(k * size) / (2 * half)] as number;
        const sine = this.#sines[(k * size) / (2 * half)] as number;
        for (let low = k, high = k + half; high < size; low += 2 * half, high += 2 * half) {
          const x = (real[high] as number) * cosine + (imaginary[high] as number) * sine;
          const y = (imaginary[high] as number) * cosine - (real[high] as number) * sine;
          real[high] = (real[low] as number) - x;
          imaginary[high] = (imaginary[low] as number) - y;
          real[low] = (real[low] as number) + x;
          imaginary[low] = (imaginary[low] as number) + y;
        }
      }
    }
  }
}
