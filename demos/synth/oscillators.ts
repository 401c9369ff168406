import { SAMPLE_RATE } from "./sound.ts";

export const TURN = 2 * Math.PI;

/** The frequency of a MIDI note. */
export function hertz(pitch: number): number {
  return 440 * Math.exp(((pitch - 69) / 12) * Math.LN2);
}

/** White noise from -1 to 1 (xorshift), the same for the same seed. */
export class Noise {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  next(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return this.#state / 0x80000000;
  }
}

/** A sawtooth whose jump is rounded off (polyBLEP), so that its overtones do not fold back out of tune. */
export class Saw {
  phase = 0.5;

  constructor(phase: number) {
    this.phase = phase;
  }

  next(frequency: number): number {
    const step = frequency / SAMPLE_RATE;
    this.phase += step;
    if (this.phase >= 1) this.phase -= 1;
    const ramp = 2 * this.phase - 1;
    if (this.phase < step) return ramp + (1 - this.phase / step) ** 2;
    if (this.phase > 1 - step) return ramp - (1 + (this.phase - 1) / step) ** 2;
    return ramp;
  }
}

/** Several saws spread over ± `cents`, starting at scattered phases. */
export class Supersaw {
  readonly #voices: { readonly saw: Saw; readonly ratio: number }[];
  readonly #gain: number;

  constructor(count: number, cents: number, seed: number) {
    const noise = new Noise(seed);
    this.#gain = 1 / Math.sqrt(count);
    this.#voices = Array.from({ length: count }, (_, i) => {
      // Uneven spacing keeps the voices from beating in step.
      const spread = (2 * i) / (count - 1) - 1 + 0.15 * noise.next();
      return { saw: new Saw(Math.abs(noise.next())), ratio: Math.exp(((spread * cents) / 1200) * Math.LN2) };
    });
  }

  next(frequency: number): number {
    let sum = 0;
    for (const { saw, ratio } of this.#voices) sum += saw.next(frequency * ratio);
    return sum * this.#gain;
  }
}
