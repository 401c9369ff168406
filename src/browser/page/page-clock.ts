import { audibleTime } from "../../web/audible-time.ts";
import type { DecodedMusic } from "./decode-music.ts";

/** Seconds by which a start is scheduled ahead, so that it lands on its sample. */
const LEAD = 0.04;
/** The share of its distance from the music that the clock makes up at each look, which smooths the device's steps. */
const PULL = 0.1;
/** Further from the music than these seconds, the clock jumps to it; and past the second, the music to the clock. */
const JUMP = 0.03;
const RESTART = 0.3;
/** A device that has taken no sound for this long is gone. */
const STALL_MILLISECONDS = 200;

/** The time on the timeline. It follows the music while that sounds, and runs on by itself while it does not. */
export class PageClock {
  private context: AudioContext | undefined;
  private position = 0;
  /** While it runs: the page's time, in seconds, at which the timeline was at 0. */
  private origin: number | undefined;
  /** `origin` is the context's time at which the timeline was at 0. */
  private sound: { readonly source: AudioBufferSourceNode; readonly origin: number } | undefined;
  private lastSign = { contextTime: 0, at: 0 };
  private music: DecodedMusic | undefined;

  /** Call it within a click or a key press, since browsers allow no sound before one. */
  allowSound(): void {
    if (this.context?.state === "closed") this.context = undefined;
    this.context ??= new AudioContext();
    this.context.resume().catch(() => {});
  }

  /** `at` is a time of the page's, such as that of an animation frame. */
  now(at = performance.now()): number {
    return this.origin === undefined ? this.position : Math.max(this.position, at / 1000 - this.origin);
  }

  start(music: DecodedMusic | undefined): void {
    this.music = music;
    const { context } = this;
    const isAudible = music && context?.state === "running";
    // The picture waits for the first sample to come out.
    const wait = isAudible ? context.currentTime + LEAD - audibleTime(context) : 0;
    this.origin = performance.now() / 1000 + Math.min(Math.max(wait, 0), 1) - this.position;
    if (isAudible) this.startSound(context, music, context.currentTime + LEAD - this.position);
  }

  stopAt(seconds: number): void {
    this.position = seconds;
    this.origin = undefined;
    this.stopSound();
  }

  /** Call it for every frame. */
  follow(): void {
    const { context, music, origin } = this;
    if (!context || !music || origin === undefined) return;
    const now = performance.now();
    if (context.currentTime !== this.lastSign.contextTime)
      this.lastSign = { contextTime: context.currentTime, at: now };
    if (context.state !== "running" || now - this.lastSign.at > STALL_MILLISECONDS) {
      this.stopSound();
      return;
    }
    const wanted = audibleTime(context) - (now / 1000 - origin);
    const ahead = wanted - (this.sound?.origin ?? Number.POSITIVE_INFINITY);
    if (Math.abs(ahead) > RESTART) this.startSound(context, music, wanted);
    else this.origin = origin - ahead * (Math.abs(ahead) > JUMP ? 1 : PULL);
  }

  private startSound(context: AudioContext, { buffer, offset }: DecodedMusic, origin: number): void {
    this.stopSound();
    const source = new AudioBufferSourceNode(context, { buffer });
    const start = Math.max(context.currentTime + LEAD / 2, origin + this.position, origin - offset);
    source.connect(context.destination);
    source.start(start, Math.max(0, start - origin + offset));
    this.sound = { source, origin };
  }

  private stopSound(): void {
    this.sound?.source.stop();
    this.sound?.source.disconnect();
    this.sound = undefined;
  }
}
