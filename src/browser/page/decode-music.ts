import type { PackedMusic } from "../packed-demo.ts";

/** No decoder adds or drops more samples than this at the start. */
const MOST_DELAY = 4096;

export interface DecodedMusic {
  readonly buffer: AudioBuffer;
  /** The position in the buffer is the timeline's time plus this. */
  readonly offset: number;
}

/** Browsers differ in whether they remove an encoder's delay, so this measures what is left of it. */
export async function decodeMusic(file: ArrayBuffer, music: PackedMusic): Promise<DecodedMusic> {
  const buffer = await new OfflineAudioContext(2, 1, music.sampleRate).decodeAudioData(file);
  return { buffer, offset: music.offset + delayOf(buffer.getChannelData(0), music.landmark) / music.sampleRate };
}

/** By how many samples the landmark comes late. */
export function delayOf(decoded: Float32Array, { at, samples }: PackedMusic["landmark"]): number {
  const mismatch = (delay: number): number => {
    let sum = 0;
    for (let index = 0; index < samples.length; index++) {
      sum += ((decoded[at + delay + index] ?? 0) - (samples[index] as number) / 32768) ** 2;
    }
    return sum;
  };
  // A steady tone matches at many places, so only a far better match than the expected one counts.
  let best = { delay: 0, mismatch: mismatch(0) / 4 };
  for (let delay = -MOST_DELAY; delay <= MOST_DELAY; delay++) {
    const found = mismatch(delay);
    if (found < best.mismatch) best = { delay, mismatch: found };
  }
  return best.delay;
}
