import { Filter, WHISPER } from "./filter.ts";
import { SAMPLE_RATE, type Sound, silence } from "./sound.ts";

/** A value that changes along the piece, by sample. */
export type Curve = (sample: number) => number;

/** Curves move slowly, so they are read once in this many samples. */
const BLOCK = 16;

/** Keeps what lies above `lowest` Hz and below a moving cutoff. */
export function sweep(sound: Sound, lowest: number, cutoff: Curve): void {
  for (const samples of [sound.left, sound.right]) {
    const [highPass, lowPass] = [new Filter(lowest), new Filter(1000, 0.9)];
    for (let i = 0; i < samples.length; i++) {
      if (i % BLOCK === 0) lowPass.tune(cutoff(i));
      samples[i] = lowPass.lowPass(highPass.highPass(samples[i] ?? 0));
    }
  }
}

export function fade({ left, right }: Sound, level: Curve): void {
  let gain = 0;
  for (let i = 0; i < left.length; i++) {
    if (i % BLOCK === 0) gain = level(i);
    left[i] = (left[i] ?? 0) * gain;
    right[i] = (right[i] ?? 0) * gain;
  }
}

/** Side-chain ducking: dips by `depth` at each of the samples in `hits` and swells back over `seconds`. */
export function duck({ left, right }: Sound, hits: readonly number[], depth: number, seconds: number): void {
  const [lead, length] = [128, Math.round(seconds * SAMPLE_RATE)];
  for (const hit of hits) {
    for (let i = -lead; i < length; i++) {
      const progress = i < 0 ? -i / lead : i / length;
      const gain = 1 - depth * (1 - progress * progress * (3 - 2 * progress));
      left[hit + i] = (left[hit + i] ?? 0) * gain;
      right[hit + i] = (right[hit + i] ?? 0) * gain;
    }
  }
}

/** Adds echoes `delay` samples apart that cross from side to side and grow duller. */
export function pingPong({ left, right }: Sound, delay: number, feedback: number, level: number): void {
  const [leftLine, rightLine] = [new Float32Array(delay), new Float32Array(delay)];
  const tone = new Filter(4200);
  for (let i = 0, at = 0; i < left.length; i++, at = at + 1 === delay ? 0 : at + 1) {
    const leftEcho = leftLine[at] ?? 0;
    const rightEcho = rightLine[at] ?? 0;
    leftLine[at] = tone.lowPass(((left[i] ?? 0) + (right[i] ?? 0)) / 2 + rightEcho * feedback);
    rightLine[at] = leftEcho * Math.sqrt(feedback);
    left[i] = (left[i] ?? 0) + leftEcho * level;
    right[i] = (right[i] ?? 0) + rightEcho * level;
  }
}

class DelayLine {
  readonly #samples: Float32Array;
  #at = 0;

  constructor(length: number) {
    this.#samples = new Float32Array(length);
  }

  read(): number {
    return this.#samples[this.#at] ?? 0;
  }

  write(sample: number): void {
    this.#samples[this.#at] = sample;
    if (++this.#at === this.#samples.length) this.#at = 0;
  }
}

/** Smears a sound in time without colouring it. */
function diffuse(lines: readonly DelayLine[], input: number): number {
  let sample = input;
  for (const line of lines) {
    const delayed = line.read();
    const stored = sample + 0.65 * delayed + WHISPER;
    line.write(stored);
    sample = delayed - 0.65 * stored;
  }
  return sample;
}

/** The reverberation alone, of a hall that takes `seconds` to die away: eight delay lines that feed each other. */
export function reverb(sound: Sound, seconds: number): Sound {
  const wet = silence(sound.left.length);
  const leftDiffusers = [149, 389, 557].map((length) => new DelayLine(length));
  const rightDiffusers = [173, 337, 613].map((length) => new DelayLine(length));
  const paths = [1777, 2069, 2447, 2803, 3271, 3719, 4283, 4871].map((length, index) => ({
    line: new DelayLine(length),
    gain: Math.exp((-3 * Math.LN10 * length) / (seconds * SAMPLE_RATE)),
    isLeft: index % 2 === 0,
    sign: index % 4 < 2 ? 1 : -1,
    damped: WHISPER,
  }));
  for (let i = 0; i < sound.left.length; i++) {
    const leftInput = diffuse(leftDiffusers, sound.left[i] ?? 0);
    const rightInput = diffuse(rightDiffusers, sound.right[i] ?? 0);
    let sum = 0;
    let left = 0;
    let right = 0;
    for (const path of paths) {
      path.damped += 0.7 * (path.line.read() * path.gain - path.damped);
      sum += path.damped;
      if (path.isLeft) left += path.damped * path.sign;
      else right += path.damped * path.sign;
    }
    // A Householder reflection mixes the lines and loses no energy.
    const shared = (2 * sum) / paths.length;
    for (const path of paths)
      path.line.write(path.damped - shared + path.sign * (path.isLeft ? leftInput : rightInput));
    wet.left[i] = left / 4;
    wet.right[i] = right / 4;
  }
  return wet;
}

/** Eases the level down ahead of each peak and back up after it, so that no sample passes `ceiling`. */
export function limit({ left, right }: Sound, ceiling: number): void {
  const [attack, release] = [1 / (0.002 * SAMPLE_RATE), 1 / (0.06 * SAMPLE_RATE)];
  const gains = new Float32Array(left.length);
  for (let i = left.length - 1, gain = 1; i >= 0; i--) {
    const peak = Math.max(ceiling, Math.abs(left[i] ?? 0), Math.abs(right[i] ?? 0));
    gain = Math.min(ceiling / peak, gain + (1 - gain) * attack);
    gains[i] = gain;
  }
  for (let i = 0, gain = 1; i < left.length; i++) {
    gain = Math.min(gains[i] ?? 1, gain + (1 - gain) * release);
    left[i] = (left[i] ?? 0) * gain;
    right[i] = (right[i] ?? 0) * gain;
  }
}
