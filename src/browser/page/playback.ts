import { Emitter } from "../../support/event.ts";
import { clamp } from "../../support/math.ts";
import type { DecodedMusic } from "./decode-music.ts";
import type { DrawnFrame } from "./drawing-threads.ts";
import type { FrameQueue } from "./frame-queue.ts";
import type { PageClock } from "./page-clock.ts";

/** An animation frame's own time is steadier than the present, but on a busy machine it can lie a frame in the past. */
const STALEST_MILLISECONDS = 4;

/** `waiting` is for the threads to reach a new place, with the clock held. */
export type PlaybackState = "stopped" | "waiting" | "playing" | "paused";

export interface PlaybackParts {
  readonly clock: PageClock;
  readonly frames: FrameQueue;
  readonly music: DecodedMusic | undefined;
  readonly duration: number;
  readonly show: (frame: DrawnFrame) => void;
}

/** Plays, pauses and seeks. Each waits for its first frame before the clock runs, so none costs the sync. */
export class Playback {
  readonly changed = new Emitter<PlaybackState>();
  readonly ended = new Emitter();
  state: PlaybackState = "stopped";
  /** Whether it plays, or will as soon as it has waited. */
  running = false;
  /** Each command supersedes those that are still waiting. */
  private commands = 0;

  constructor(private readonly parts: PlaybackParts) {}

  get time(): number {
    return Math.min(this.parts.clock.now(), this.parts.duration);
  }

  async play(): Promise<void> {
    if (!this.running) await this.goTo(this.time < this.parts.duration ? this.time : 0, true);
  }

  async pause(): Promise<void> {
    if (this.running) await this.goTo(this.time, false);
  }

  seek(seconds: number): Promise<void> {
    return this.goTo(clamp(seconds, 0, this.parts.duration), this.running);
  }

  /** Draws a paused frame again, as after a resize. */
  async redraw(): Promise<void> {
    if (this.state === "paused") await this.goTo(this.time, false);
  }

  stop(at = 0): void {
    this.commands++;
    this.running = false;
    this.parts.clock.stopAt(at);
    this.enter("stopped");
  }

  private async goTo(seconds: number, running: boolean): Promise<void> {
    const { clock, frames, music, show } = this.parts;
    const command = ++this.commands;
    this.running = running;
    clock.stopAt(seconds);
    this.enter("waiting");
    if (running) await frames.restart(seconds);
    else await frames.still(seconds, (frame) => command === this.commands && show(frame));
    if (command !== this.commands) return;
    if (running) {
      frames.advance(seconds, show);
      clock.start(music);
      requestAnimationFrame((at) => this.tick(command, at));
    }
    this.enter(running ? "playing" : "paused");
  }

  private tick(command: number, frameTime: number): void {
    const at = Math.max(frameTime, performance.now() - STALEST_MILLISECONDS);
    const { clock, frames, duration, show } = this.parts;
    if (command !== this.commands) return;
    clock.follow();
    if (clock.now(at) >= duration) {
      this.stop(duration);
      this.ended.emit();
      return;
    }
    frames.advance(clock.now(at), show);
    requestAnimationFrame((next) => this.tick(command, next));
  }

  private enter(state: PlaybackState): void {
    this.state = state;
    this.changed.emit(state);
  }
}
