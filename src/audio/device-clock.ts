import { type Clock, monotonicSeconds, WallClock } from "../rkt/clock.ts";
import type { Report } from "../support/errors.ts";
import type { SdlPlayback } from "../support/sdl.ts";
import type { Music } from "./music.ts";
import { PositionTracker } from "./position-tracker.ts";

/** Seconds of sound kept queued: the main thread may be busy for this long without a gap. */
const QUEUED_SECONDS = 2;
const LOOK_MS = 4;
/** A device that takes nothing for this many seconds is gone. Bluetooth speakers take a second or two to wake. */
const PATIENCE_SECONDS = 3;

export interface DeviceClockOptions {
  readonly device: SdlPlayback;
  /** The size of the device's buffer. */
  readonly frames: number;
  readonly music: Music;
  readonly offset: number;
  readonly report: Report;
  readonly realTime?: () => number;
}

/**
 * Plays music and keeps time by what the device has taken. Outside the music it plays silence, so the device is the
 * clock there too. It starts paused at 0. If the device goes, it says so and follows real time.
 */
export class DeviceClock implements Clock {
  readonly #options: DeviceClockOptions;
  readonly #realTime: () => number;
  readonly #tracker: PositionTracker;
  /** The time at which the queue began; the playhead itself while paused. */
  #start = 0;
  #sentFrames = 0;
  #takenFrames = 0;
  #lookedAt = 0;
  #idleSeconds = 0;
  #playhead = 0;
  #timer: NodeJS.Timeout | undefined;
  #fallback: WallClock | undefined;

  constructor(options: DeviceClockOptions) {
    this.#options = options;
    this.#realTime = options.realTime ?? monotonicSeconds;
    this.#tracker = new PositionTracker(options.frames / options.music.sampleRate);
    // The device runs even while paused, on an empty queue, so that it never has to wake.
    options.device.play();
  }

  get paused(): boolean {
    return this.#fallback?.paused ?? this.#timer === undefined;
  }

  now(): number {
    if (this.#timer !== undefined) this.#look();
    return this.#fallback?.now() ?? this.#playhead;
  }

  setPaused(paused: boolean): void {
    const time = this.now();
    if (this.#fallback) this.#fallback.setPaused(paused);
    else if (paused !== this.paused) {
      clearInterval(this.#timer);
      this.#timer = paused ? undefined : setInterval(() => this.#look(), LOOK_MS).unref();
      this.seek(time);
    }
  }

  seek(seconds: number): void {
    if (!this.#fallback && this.#options.device.closed) this.#lose();
    if (this.#fallback) {
      this.#fallback.seek(seconds);
      return;
    }
    this.#options.device.clearQueue();
    this.#start = seconds;
    this.#playhead = seconds;
    this.#sentFrames = 0;
    this.#takenFrames = 0;
    this.#lookedAt = this.#realTime();
    this.#tracker.restart(this.#lookedAt);
    if (!this.paused) this.#fill();
  }

  close(): void {
    if (this.#fallback) return;
    const fallback = new WallClock(this.#realTime);
    fallback.seek(this.#playhead);
    fallback.setPaused(this.paused);
    this.#fallback = fallback;
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (!this.#options.device.closed) this.#options.device.close();
  }

  #look(): void {
    const { device, music } = this.#options;
    if (device.closed || this.#idleSeconds > PATIENCE_SECONDS) {
      this.#lose();
      return;
    }
    const taken = this.#sentFrames - device.queued / (2 * music.channels);
    const time = this.#realTime();
    // A long gap between looks may be a suspended process, which is not the device's fault.
    this.#idleSeconds = taken > this.#takenFrames ? 0 : this.#idleSeconds + Math.min(time - this.#lookedAt, 0.1);
    this.#takenFrames = taken;
    this.#lookedAt = time;
    this.#playhead = this.#start + this.#tracker.update(time, taken / music.sampleRate);
    this.#fill();
  }

  #fill(): void {
    const { device, frames, music, offset } = this.#options;
    const { samples, channels, sampleRate } = music;
    const target = Math.ceil(QUEUED_SECONDS * sampleRate) + frames;
    const count = target - (this.#sentFrames - this.#takenFrames);
    if (count < sampleRate / 10) return;
    const first = (Math.round((this.#start + offset) * sampleRate) + this.#sentFrames) * channels;
    const chunk = new Int16Array(count * channels);
    const audible = samples.subarray(Math.max(0, first), Math.max(0, first + chunk.length));
    if (audible.length > 0) chunk.set(audible, Math.max(0, -first));
    device.enqueue(Buffer.from(chunk.buffer));
    this.#sentFrames += count;
  }

  #lose(): void {
    this.#options.report("The audio device has stopped. Playing on without sound.");
    this.close();
  }
}
