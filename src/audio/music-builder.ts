import { ByteStore } from "./byte-store.ts";
import type { Music } from "./music.ts";

/** Gathers a decoder's chunks as 16-bit mono or stereo, so that a whole file is never held as floats. */
export class MusicBuilder {
  /** What came before the first stereo chunk. The MP3 decoder gives one channel for as long as both are the same. */
  readonly #mono = new ByteStore();
  readonly #stereo = new ByteStore();
  #sampleRate = 0;

  /** `depth` is what the decoder divided negative samples by. Undoing just that lets 16-bit music keep its samples. */
  constructor(private readonly depth: number) {}

  get frames(): number {
    return this.#mono.length / 2 + this.#stereo.length / 4;
  }

  /** Takes one channel or two. */
  add(channels: readonly Float32Array[], sampleRate: number): void {
    const [left, right = this.#stereo.length > 0 ? left : undefined] = channels;
    if (!left?.length) return;
    if (this.frames > 0 && sampleRate !== this.#sampleRate) throw new Error("its sample rate changes");
    this.#sampleRate = sampleRate;
    const planes = right ? [left, right] : [left];
    const samples = new Int16Array(left.length * planes.length);
    planes.forEach((plane, channel) => {
      for (let i = 0; i < plane.length; i++) samples[i * planes.length + channel] = toSample(plane[i] ?? 0, this.depth);
    });
    (right ? this.#stereo : this.#mono).add(new Uint8Array(samples.buffer));
  }

  finish(): Music {
    const { frames } = this;
    if (frames === 0 || !(this.#sampleRate > 0)) throw new Error("it holds no sound");
    const channels = this.#stereo.length > 0 ? 2 : 1;
    const monoFrames = this.#mono.length / 2;
    const samples = new Int16Array(frames * channels);
    this.#mono.moveInto(new Uint8Array(samples.buffer), 0);
    if (channels === 2) {
      for (let at = monoFrames * 2 - 1; at >= 0; at--) samples[at] = samples[Math.floor(at / 2)] ?? 0;
      this.#stereo.moveInto(new Uint8Array(samples.buffer), monoFrames * 4);
    }
    return { sampleRate: this.#sampleRate, channels, samples, duration: frames / this.#sampleRate };
  }
}

function toSample(value: number, depth: number): number {
  return Math.max(-32768, Math.min(32767, Math.floor(value * (value < 0 ? depth : 32767) + 0.5)));
}
