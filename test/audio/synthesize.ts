import type { Music } from "../../src/audio/music.ts";

/** Mono music from a function of time that gives -1 to 1. */
export function synthesize(duration: number, wave: (seconds: number) => number, sampleRate = 48000): Music {
  const samples = new Int16Array(duration * sampleRate).map((_, i) => Math.round(wave(i / sampleRate) * 32767));
  return { sampleRate, channels: 1, samples, duration };
}
