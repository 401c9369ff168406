import type { Music } from "../music.ts";

/** A stretch of music in mono, at a low sample rate and with its peak at 1. */
export interface Excerpt {
  readonly samples: Float32Array;
  readonly sampleRate: number;
  /** The position of its first sample in the music, in seconds. It may be negative. */
  readonly start: number;
  /** The seconds from its first sound to its last. */
  readonly sounding: number;
}

const SAMPLE_RATE = 22_050;
/** Samples up to this are dither. */
const SILENCE = 8;
/** Silence before the first sound, against which that sound is an onset. */
const LEAD_IN_SECONDS = 0.1;

/** At most so many seconds from the first sound on; undefined for silence. */
export function excerptOf({ samples, channels, sampleRate }: Music, seconds: number): Excerpt | undefined {
  const isSound = (sample: number): boolean => Math.abs(sample) > SILENCE;
  const first = Math.floor(samples.findIndex(isSound) / channels);
  if (first < 0) return undefined;
  const heard = samples.subarray(0, (first + Math.round(seconds * sampleRate)) * channels);
  const end = Math.floor(heard.findLastIndex(isSound) / channels) + 1;
  const stride = Math.max(1, Math.round(sampleRate / SAMPLE_RATE));
  const start = first - Math.round(LEAD_IN_SECONDS * sampleRate);
  const mono = new Float32Array(Math.ceil((end - start) / stride));
  for (let at = Math.max(0, start) * channels; at < end * channels; at++) {
    const index = Math.floor((at / channels - start) / stride);
    mono[index] = (mono[index] as number) + (samples[at] as number);
  }
  let peak = 1;
  for (const sample of mono) peak = Math.max(peak, Math.abs(sample));
  return {
    samples: mono.map((sample) => sample / peak),
    sampleRate: sampleRate / stride,
    start: start / sampleRate,
    sounding: (end - first) / sampleRate,
  };
}
