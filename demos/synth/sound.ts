export const SAMPLE_RATE = 44_100;

export interface Sound {
  readonly left: Float32Array;
  readonly right: Float32Array;
}

export function silence(samples: number): Sound {
  return { left: new Float32Array(samples), right: new Float32Array(samples) };
}

/** Calls `sampleAt` once for each sample, in order, with its time in seconds. It ends without a click. */
export function synthesize(seconds: number, sampleAt: (time: number) => number): Float32Array {
  const samples = new Float32Array(Math.round(seconds * SAMPLE_RATE));
  for (let i = 0; i < samples.length; i++) {
    samples[i] = sampleAt(i / SAMPLE_RATE) * Math.min(1, (samples.length - 1 - i) / 200);
  }
  return samples;
}

export function mono(samples: Float32Array): Sound {
  return { left: samples, right: samples };
}

/** Makes each side by a call of its own: sides that differ in phase or noise sound wide. */
export function stereo(side: (index: number) => Float32Array): Sound {
  return { left: side(0), right: side(1) };
}

/** Adds `sound` to `target` from sample `at`. `pan` runs from -1 (left) to 1. */
export function mixInto(target: Sound, sound: Sound, at: number, gain: number, pan = 0): void {
  const length = Math.min(sound.left.length, target.left.length - at);
  const add = (to: Float32Array, from: Float32Array, level: number): void => {
    for (let i = 0; i < length; i++) to[at + i] = (to[at + i] ?? 0) + (from[i] ?? 0) * level;
  };
  add(target.left, sound.left, gain * Math.sqrt(1 - pan));
  add(target.right, sound.right, gain * Math.sqrt(1 + pan));
}
