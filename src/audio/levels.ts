import { BANDS, type MusicBand } from "../settings/signal.ts";
import { type LevelCurves, type Levels, levelsOf } from "./level-curves.ts";
import type { Music } from "./music.ts";

const STEPS_PER_SECOND = 200;
const BASS_BELOW_HZ = 200;
const TREBLE_ABOVE_HZ = 3000;
const RELEASE_SECONDS = 0.15;
/** The share of a band's sounding steps that may exceed 1 and be clipped, so that one spike does not flatten the rest. */
const CLIPPED_SHARE = 0.01;
/** No band is scaled as if it were quieter than this share of the whole, so an empty band stays near 0. */
const QUIETEST_BAND = 0.1;

export function analyzeLevels(music: Music): Levels {
  return levelsOf(measureLevels(music));
}

/** Measures the loudness of each band through the whole music. The result depends on nothing else. */
export function measureLevels(music: Music): LevelCurves {
  const step = Math.max(1, Math.round(music.sampleRate / STEPS_PER_SECOND));
  const stepsPerSecond = music.sampleRate / step;
  const curves = measure(music, step);
  for (const band of BANDS) curves[band] = released(curves[band], Math.exp(-1 / (stepsPerSecond * RELEASE_SECONDS)));
  const floor = Math.max(loudest(curves.all) * QUIETEST_BAND, 1);
  for (const band of BANDS) {
    const full = Math.max(loudest(curves[band]), floor);
    curves[band] = curves[band].map((level) => Math.min(1, level / full));
  }
  return { stepsPerSecond, duration: music.duration, bands: curves };
}

/** The RMS of each band in each step. Two state-variable filters split the bands at 12 dB an octave. */
function measure({ samples, channels, sampleRate }: Music, step: number): Record<MusicBand, Float32Array> {
  const frames = samples.length / channels;
  const steps = Math.ceil(frames / step);
  const curve = (): Float32Array => new Float32Array(steps);
  const curves = { bass: curve(), mid: curve(), treble: curve(), all: curve() };
  const lower = new Crossover(BASS_BELOW_HZ / sampleRate);
  const upper = new Crossover(TREBLE_ABOVE_HZ / sampleRate);
  for (let index = 0; index < steps; index++) {
    let [bass, mid, treble, all] = [0, 0, 0, 0];
    const end = Math.min(frames, (index + 1) * step) * channels;
    for (let at = index * step * channels; at < end; at += channels) {
      const left = samples[at] ?? 0;
      const right = samples[at + channels - 1] ?? 0;
      // The faint tone keeps the filters out of denormal numbers in silence, where they would crawl.
      lower.feed((left + right) / 2 + (at & 2) * 1e-9);
      upper.feed(lower.high);
      bass += lower.low * lower.low;
      mid += upper.low * upper.low;
      treble += upper.high * upper.high;
      all += (left * left + right * right) / 2;
    }
    curves.bass[index] = rootMean(bass, step);
    curves.mid[index] = rootMean(mid, step);
    curves.treble[index] = rootMean(treble, step);
    curves.all[index] = rootMean(all, step);
  }
  return curves;
}

/** Less than half of the smallest sample is silence. */
function rootMean(sum: number, count: number): number {
  return sum < count / 4 ? 0 : Math.sqrt(sum / count);
}

/** A Butterworth low-pass and high-pass pair, with trapezoidal integrators. */
class Crossover {
  low = 0;
  high = 0;
  private first = 0;
  private second = 0;
  private readonly gain: number;
  private readonly scale: number;

  constructor(cyclesPerSample: number) {
    this.gain = Math.tan(Math.PI * Math.min(cyclesPerSample, 0.45));
    this.scale = 1 / (1 + this.gain * (this.gain + Math.SQRT2));
  }

  feed(sample: number): void {
    this.high = (sample - (this.gain + Math.SQRT2) * this.first - this.second) * this.scale;
    const band = this.gain * this.high + this.first;
    this.low = this.gain * band + this.second;
    this.first = 2 * band - this.first;
    this.second = 2 * this.low - this.second;
  }
}

function released(curve: Float32Array, keep: number): Float32Array {
  let held = 0;
  return curve.map((level) => (held = Math.max(level, held * keep)));
}

function loudest(curve: Float32Array): number {
  const sounding = curve.filter((level) => level >= 1).sort();
  return sounding[Math.floor(sounding.length * (1 - CLIPPED_SHARE))] ?? 0;
}
