import { SAMPLE_RATE } from "./sound.ts";

/** Keeps silent feedback loops out of denormal numbers, which are slow. */
export const WHISPER = 1e-18;

/** A two-pole state-variable filter that stays stable while its cutoff sweeps. Use one output of each filter. */
export class Filter {
  readonly #damping: number;
  #gain = 0.5;
  #scale = 0.5;
  #bandState = WHISPER;
  #lowState = WHISPER;
  #band = WHISPER;

  constructor(cutoff: number, resonance = Math.SQRT1_2) {
    this.#damping = 1 / resonance;
    this.tune(cutoff);
  }

  tune(cutoff: number): this {
    this.#gain = Math.tan((Math.PI * Math.min(cutoff, 20_000)) / SAMPLE_RATE);
    this.#scale = 1 / (1 + this.#gain * (this.#gain + this.#damping));
    return this;
  }

  lowPass(input: number): number {
    this.#band = this.#scale * (this.#bandState + this.#gain * (input + WHISPER - this.#lowState));
    const low = this.#lowState + this.#gain * this.#band;
    this.#bandState = 2 * this.#band - this.#bandState + WHISPER;
    this.#lowState = 2 * low - this.#lowState;
    return low;
  }

  bandPass(input: number): number {
    this.lowPass(input);
    return this.#damping * this.#band;
  }

  highPass(input: number): number {
    return input - this.lowPass(input) - this.#damping * this.#band;
  }
}
