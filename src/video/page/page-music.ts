import { audibleTime } from "../../web/audible-time.ts";
import type { MusicFormat, Playhead } from "./messages.ts";

/** Seconds that the sound may stray before it is restarted in the right place: about a frame. */
const TOLERANCE = 0.02;
/** Seconds by which a start is scheduled ahead, so that it lands on its sample. */
const LEAD = 0.03;

/** Plays the demo's music in step with the server's playhead. */
export class PageMusic {
  #context: AudioContext | undefined;
  #buffer: AudioBuffer | undefined;
  #loading: AbortController | undefined;
  #playhead: Playhead | undefined;
  /** Our clock less the server's, for recent messages. The least is the one that was delayed least. */
  #clockGaps: number[] = [];
  /** `origin` is the context's time at music position 0. */
  #playing: { readonly source: AudioBufferSourceNode; readonly origin: number } | undefined;
  #muted = false;

  constructor(private readonly onChange: () => void) {}

  /** `blocked` is a browser that plays nothing until the page is clicked. */
  get state(): "none" | "blocked" | "muted" | "on" {
    if (this.#buffer === undefined) return "none";
    if (this.#context?.state !== "running") return "blocked";
    return this.#muted ? "muted" : "on";
  }

  /** Replaces the music; null removes it. */
  async load(format: MusicFormat | null): Promise<void> {
    this.#loading?.abort();
    this.#buffer = undefined;
    this.#playhead = undefined;
    this.#clockGaps = [];
    this.#update();
    if (format === null) return;
    this.#context ??= this.#createContext();
    this.#loading = new AbortController();
    const response = await fetch("/music", { signal: this.#loading.signal });
    if (!response.ok) return;
    const samples = new Int16Array(await response.arrayBuffer());
    const { channels, sampleRate } = format;
    const buffer = new AudioBuffer({ length: samples.length / channels, numberOfChannels: channels, sampleRate });
    for (let channel = 0; channel < channels; channel++) {
      const target = buffer.getChannelData(channel);
      for (let i = 0; i < target.length; i++) target[i] = (samples[i * channels + channel] ?? 0) / 32768;
    }
    this.#buffer = buffer;
    this.#update();
  }

  follow(playhead: Playhead): void {
    this.#playhead = playhead;
    this.#clockGaps = [...this.#clockGaps.slice(-40), performance.now() - playhead.sentAt];
    this.#keepInStep();
  }

  /** Call it from a click or a key. */
  unblock(): void {
    if (this.#context?.state !== "running") void this.#context?.resume();
  }

  toggleMute(): void {
    if (this.state !== "blocked") this.#muted = !this.#muted;
    this.#update();
  }

  #createContext(): AudioContext {
    const context = new AudioContext();
    context.addEventListener("statechange", () => this.#update());
    return context;
  }

  #update(): void {
    this.#keepInStep();
    this.onChange();
  }

  #keepInStep(): void {
    const [context, buffer, playhead] = [this.#context, this.#buffer, this.#playhead];
    if (!context || !buffer || !playhead || playhead.paused || this.state !== "on") {
      this.#stop();
      return;
    }
    const position = playhead.position + (performance.now() - Math.min(...this.#clockGaps) - playhead.sentAt) / 1000;
    const origin = audibleTime(context) - position;
    if (this.#playing && Math.abs(this.#playing.origin - origin) < TOLERANCE) return;
    this.#stop();
    const start = Math.max(context.currentTime + LEAD, origin);
    if (start - origin >= buffer.duration) return;
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(start, start - origin);
    this.#playing = { source, origin };
  }

  #stop(): void {
    this.#playing?.source.stop();
    this.#playing?.source.disconnect();
    this.#playing = undefined;
  }
}
