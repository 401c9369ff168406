import type { Music } from "./music.ts";

// Where each channel goes, by channel count: Left and Right, left and right surround, centre, or nowhere (the LFE).
// The decoders give every format's channels in WAV's order.
const LAYOUTS = ["", "", "LR", "LRc", "LRlr", "LRclr", "LRc-lr", "LRc-clr", "LRc-lrlr"];
const LEFT: Record<string, number> = { L: 1, l: Math.SQRT1_2, c: Math.SQRT1_2 };
const RIGHT: Record<string, number> = { R: 1, r: Math.SQRT1_2, c: Math.SQRT1_2 };

/** Gathers a decoder's chunks as 16-bit mono or stereo, so that a whole file is never held as floats. */
export class MusicBuilder {
  readonly #chunks: { readonly samples: Int16Array; readonly channels: 1 | 2 }[] = [];
  #sampleRate = 0;

  add(channelData: readonly Float32Array[], sampleRate: number): void {
    const frames = channelData[0]?.length ?? 0;
    if (frames === 0) return;
    if (this.#chunks.length > 0 && sampleRate !== this.#sampleRate) throw new Error("its sample rate changes");
    this.#sampleRate = sampleRate;
    const planes = channelData.length > 2 ? [this.#mix(channelData, LEFT), this.#mix(channelData, RIGHT)] : channelData;
    const channels = planes.length === 1 ? 1 : 2;
    const samples = new Int16Array(frames * channels);
    planes.forEach((plane, channel) => {
      for (let i = 0; i < frames; i++) {
        samples[i * channels + channel] = Math.max(-32768, Math.min(32767, Math.floor((plane[i] ?? 0) * 32768 + 0.5)));
      }
    });
    this.#chunks.push({ samples, channels });
  }

  finish(): Music {
    if (this.#chunks.length === 0 || !(this.#sampleRate > 0)) throw new Error("it holds no sound");
    // The MP3 decoder gives one channel for as long as both are the same.
    const channels = this.#chunks.some((chunk) => chunk.channels === 2) ? 2 : 1;
    const frames = this.#chunks.reduce((sum, chunk) => sum + chunk.samples.length / chunk.channels, 0);
    const samples = new Int16Array(frames * channels);
    let at = 0;
    for (const chunk of this.#chunks) {
      if (chunk.channels === channels) samples.set(chunk.samples, at);
      else for (let i = 0; i < chunk.samples.length * 2; i++) samples[at + i] = chunk.samples[i >> 1] ?? 0;
      at += (chunk.samples.length / chunk.channels) * channels;
    }
    return { sampleRate: this.#sampleRate, channels, samples, duration: frames / this.#sampleRate };
  }

  /** One side of a downmix, scaled so that it cannot clip. */
  #mix(channelData: readonly Float32Array[], side: Record<string, number>): Float32Array {
    const layout = LAYOUTS[channelData.length] ?? "LR".repeat(channelData.length);
    const weights = channelData.map((_, channel) => side[layout.charAt(channel)] ?? 0);
    const total = weights.reduce((sum, weight) => sum + weight);
    const mixed = new Float32Array(channelData[0]?.length ?? 0);
    channelData.forEach((plane, channel) => {
      const weight = (weights[channel] ?? 0) / total;
      for (let i = 0; i < mixed.length; i++) mixed[i] = (mixed[i] ?? 0) + (plane[i] ?? 0) * weight;
    });
    return mixed;
  }
}
