import type { Music } from "./music.ts";

/** The peak, from 0 to 1, of each of a number of equal spans that cover the music. */
export function waveform({ samples, channels }: Music, buckets: number): Float32Array {
  const frames = samples.length / channels;
  return Float32Array.from({ length: buckets }, (_, bucket) => {
    const first = Math.floor((bucket * frames) / buckets);
    const end = Math.max(first + 1, Math.floor(((bucket + 1) * frames) / buckets)) * channels;
    let peak = 0;
    for (let at = first * channels; at < end; at++) peak = Math.max(peak, Math.abs(samples[at] ?? 0));
    return peak / 32768;
  });
}
