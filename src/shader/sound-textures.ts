import { Spectrum } from "../audio/spectrum.ts";
import { STEPS_A_SECOND } from "../module/step-schedule.ts";
import type { Sound } from "../stream/driver.ts";
import { clamp, mix } from "../support/math.ts";
import { cosTurns, log } from "../support/portable-math.ts";
import { SAMPLE_RATE, type SoundName } from "./shader-source.ts";

const WINDOW = 2048;
const BINS = WINDOW / 2;
const SPECTRUM = new Spectrum(WINDOW);
const BLACKMAN = Float64Array.from(
  { length: WINDOW },
  (_, at) => 0.42 - 0.5 * cosTurns(at / WINDOW) + 0.08 * cosTurns((2 * at) / WINDOW),
);
/** Shadertoy's and ISF's rows. */
const ROW = 512;
/** The share of a smoothed level that is left after a step, in Bonzomatic and in a browser's analyser. */
const KEPT = { bonzomatic: 0.9, browser: 0.8 };
/** Older steps than this add less than 1%. */
const REMEMBERED_STEPS = 48;
const DECIBELS = { least: -100, most: -30 };
const CACHED_STEPS = 4 * REMEMBERED_STEPS;
/** Bonzomatic's sum starts again here, to keep its precision. */
const SUM_LIMIT = 1024;
const SILENCE: Sound = { sampleRate: SAMPLE_RATE, channels: 1, samples: new Int16Array(0), offset: 0 };

const analyses = new WeakMap<Sound, SoundTextures>();

/** The music as shaders read it. Each texture depends on the step alone, not on those that were asked for before. */
export class SoundTextures {
  private readonly spectra = { plain: new Map<number, Float32Array>(), windowed: new Map<number, Float32Array>() };
  /** The sum of the spectra before each whole second. */
  private readonly sums: Float64Array[] = [new Float64Array(BINS)];

  private constructor(private readonly sound: Sound) {}

  static of(sound = SILENCE): SoundTextures {
    const textures = analyses.get(sound) ?? new SoundTextures(sound);
    analyses.set(sound, textures);
    return textures;
  }

  at(name: SoundName, step: number): Float32Array {
    switch (name) {
      case "spectrum":
        return this.spectrum(step, "plain");
      case "smoothed":
        return this.smoothed(step, "plain", KEPT.bonzomatic);
      case "integrated":
        return Float32Array.from(this.sumTo(step), (sum) => sum % SUM_LIMIT);
      case "levels":
        return this.loudness(step);
      case "wave":
        return this.wave(step);
      case "shadertoy":
        return Float32Array.of(...this.loudness(step), ...this.wave(step));
    }
  }

  /** The samples that lead up to a step, in mono. */
  private window(step: number): Float32Array {
    const { samples, channels, sampleRate, offset } = this.sound;
    const window = new Float32Array(WINDOW);
    const end = (step / STEPS_A_SECOND + offset) * sampleRate;
    for (let at = 0; at < WINDOW; at++) {
      const first = channels * Math.round(end + ((at - WINDOW) * sampleRate) / SAMPLE_RATE);
      if (first < 0 || first >= samples.length) continue;
      window[at] = ((samples[first] ?? 0) + (samples[first + channels - 1] ?? 0)) / 65_536;
    }
    return window;
  }

  private spectrum(step: number, kind: "plain" | "windowed"): Float32Array {
    const cache = this.spectra[kind];
    let spectrum = cache.get(step);
    if (spectrum) return spectrum;
    spectrum = SPECTRUM.of(this.window(step), kind === "windowed" ? BLACKMAN : undefined);
    cache.set(step, spectrum);
    if (cache.size > CACHED_STEPS) cache.delete(cache.keys().next().value as number);
    return spectrum;
  }

  private smoothed(step: number, kind: "plain" | "windowed", kept: number): Float32Array {
    const levels = new Float32Array(BINS);
    for (let age = REMEMBERED_STEPS; age >= 0; age--) {
      const spectrum = this.spectrum(step - age, kind);
      for (let bin = 0; bin < BINS; bin++) levels[bin] = mix(spectrum[bin] ?? 0, levels[bin] ?? 0, kept);
    }
    return levels;
  }

  private sumTo(step: number): Float64Array {
    const { samples, channels, sampleRate, offset } = this.sound;
    const lastStep = samples.length > 0 ? (samples.length / channels / sampleRate - offset + 1) * STEPS_A_SECOND : 0;
    const end = clamp(step + 1, 0, Math.max(Math.ceil(lastStep), 0));
    const sumFrom = (second: number, until: number): Float64Array => {
      const sum = (this.sums[second] as Float64Array).slice();
      for (let at = second * STEPS_A_SECOND; at < until; at++) {
        const spectrum = this.spectrum(at, "plain");
        for (let bin = 0; bin < BINS; bin++) sum[bin] = (sum[bin] ?? 0) + (spectrum[bin] ?? 0);
      }
      return sum;
    };
    const second = Math.floor(end / STEPS_A_SECOND);
    for (let known = this.sums.length; known <= second; known++) {
      this.sums.push(sumFrom(known - 1, known * STEPS_A_SECOND));
    }
    return sumFrom(second, end);
  }

  /** From 0 to 1 in decibels, as a browser's analyser gives it. */
  private loudness(step: number): Float32Array {
    const { least, most } = DECIBELS;
    return this.smoothed(step, "windowed", KEPT.browser)
      .subarray(0, ROW)
      .map(
        (level) => Math.floor(255 * clamp(((20 * log(level / 2)) / Math.LN10 - least) / (most - least), 0, 1)) / 255,
      );
  }

  /** Silence is one half, but with no music at all it is 0 like the rest. */
  private wave(step: number): Float32Array {
    const latest = this.window(step).subarray(WINDOW - ROW);
    return latest.map((sample) => (this.sound === SILENCE ? 0 : 0.5 + sample / 2));
  }
}
