import { setTimeout as sleep } from "node:timers/promises";
import type { AudioOptions } from "../audio/music-clock.ts";
import type { Frame } from "../module/frame.ts";
import { drawStatus } from "../module/message.ts";
import type { Profile } from "../module/profile.ts";
import type { Show } from "../module/show.ts";
import type { DrawOptions, Outcome } from "../module/stage.ts";
import type { Picture } from "../render/picture.ts";
import { type Clock, WallClock } from "../rkt/clock.ts";
import { Emitter } from "../support/event.ts";
import type { AdaptiveSize } from "../video/adaptive-size.ts";
import { SEEK_SECONDS } from "../video/key-action.ts";
import type { PlayerCommand, VideoOutput } from "../video/video-output.ts";
import { MusicPlayer } from "./music-player.ts";

/** How long simulations may spend catching up in one frame. */
const CATCH_UP_MILLISECONDS = 25;
/** How often a paused player looks for a change. */
const IDLE_MILLISECONDS = 3;
/** While a module loads, as after a save, the last whole picture stays this long rather than flash to black. */
const HOLD_MILLISECONDS = 2000;
/** The share of a frame's time that is left for drawing, once it has been shown. */
const DRAWING_SHARE = 0.9;

/** A frame that was just drawn. The picture and the outcome are valid only during the event. */
export interface DrawnFrame {
  readonly picture: Picture;
  readonly seconds: number;
  readonly outcome: Outcome;
}

/** Draws a show at the clock's time, frame after frame, and only when the frame would differ from the last. */
export class Player {
  readonly drawn = new Emitter<DrawnFrame>();
  /** Gives the time before each frame is considered, whether or not one is drawn. */
  readonly ticked = new Emitter<number>();
  /** Gives the time of each seek made on this side, as opposed to the editor's. */
  readonly sought = new Emitter<number>();
  readonly music: MusicPlayer;
  /** While it is set, each frame's times are added to it. */
  profile: Profile | undefined;
  /** Shown over the picture while it is set. */
  notice: string | undefined;
  /** Whether the show's end stops the player. */
  stopsAtEnd = false;
  /** While it is set, frames are drawn smaller when the output's rate cannot be held. */
  adaptiveSize: AdaptiveSize | undefined;
  private currentClock: Clock = new WallClock();
  private picture: Picture | undefined;
  private stopped = false;
  /** Whether the last frame had feedback, which would start again at another size. */
  private keepsSize = false;
  private shownTime = Number.NaN;
  /** It starts as past, since there is no picture yet to hold. */
  private holdsUntil: number | undefined = 0;
  private shownRevision = Number.NaN;
  private readonly drawOptions: { -readonly [Key in keyof DrawOptions]: DrawOptions[Key] } = {
    budget: CATCH_UP_MILLISECONDS,
  };

  constructor(
    readonly show: Show,
    readonly video: VideoOutput,
    audio?: AudioOptions,
  ) {
    this.music = new MusicPlayer(this, audio);
  }

  get clock(): Clock {
    return this.currentClock;
  }

  /** The new clock takes over at the same time and in the same state. */
  set clock(clock: Clock) {
    clock.seek(this.currentClock.now());
    clock.setPaused(this.currentClock.paused);
    this.currentClock.close();
    this.currentClock = clock;
  }

  seek(seconds: number): void {
    this.clock.seek(Math.max(0, seconds));
    this.sought.emit(Math.max(0, seconds));
  }

  /** Draws and presents the next frame even if nothing has changed. */
  redraw(): void {
    this.shownTime = Number.NaN;
  }

  stop(): void {
    this.stopped = true;
  }

  command(command: PlayerCommand): void {
    if (command === "quit") this.stop();
    else if (command === "redraw") this.redraw();
    else if (command === "toggle-pause") this.clock.setPaused(!this.clock.paused);
    else if (command === "seek-start") this.seek(0);
    else this.seek(this.clock.now() + (command === "seek-back" ? -SEEK_SECONDS : SEEK_SECONDS));
  }

  /** Warms the show up without presenting anything. */
  async warmUp(): Promise<void> {
    await this.show.warmUp(this.pictureOfOutputSize());
    this.redraw();
  }

  async run(): Promise<void> {
    while (!this.stopped) await this.tick();
  }

  /** Draws and presents a frame if one is due, else waits a moment. */
  async tick(): Promise<void> {
    if (this.stopsAtEnd && this.clock.now() >= (this.show.end ?? Number.POSITIVE_INFINITY)) this.stop();
    else this.ticked.emit(this.clock.now());
    if (this.stopped) return;
    const { show } = this;
    const seconds = this.clock.now();
    const picture = this.pictureOfOutputSize();
    if (seconds === this.shownTime && show.revision === this.shownRevision) return sleep(IDLE_MILLISECONDS);
    this.drawOptions.profile = this.profile;
    const start = performance.now();
    const outcome = show.stage.draw(picture, seconds, this.record, this.drawOptions);
    this.keepsSize = Boolean(outcome.keepsSize);
    const isTypical = outcome.progress === 1 && !outcome.loading && !this.keepsSize;
    if (isTypical && !this.clock.paused) this.noteDrawingTime(performance.now() - start);
    this.shownTime = outcome.loading || outcome.progress < 1 ? Number.NaN : seconds;
    this.shownRevision = show.revision;
    if (!outcome.loading) this.holdsUntil = undefined;
    else this.holdsUntil ??= start + HOLD_MILLISECONDS;
    if (start < (this.holdsUntil ?? 0)) return sleep(IDLE_MILLISECONDS);
    this.drawn.emit({ picture, seconds, outcome });
    await this.video.present(picture);
  }

  private readonly record = (frame: Frame): void => {
    this.show.record(frame);
    if (this.notice !== undefined) drawStatus(frame, this.notice);
  };

  private noteDrawingTime(milliseconds: number): void {
    const rate = this.adaptiveSize && this.video.rateToHold;
    if (rate) this.adaptiveSize?.note((milliseconds * rate) / 1000 / DRAWING_SHARE);
  }

  /** A paused frame has all the time that it needs, so it is always of the full size. */
  private pictureOfOutputSize(): Picture {
    const adaptive = this.clock.paused && !this.keepsSize ? undefined : this.adaptiveSize;
    const size = adaptive?.of(this.video.size) ?? this.video.size;
    if (this.picture?.width === size.width && this.picture.height === size.height) return this.picture;
    const { renderer } = this.show.stage;
    if (this.picture) renderer.releasePicture(this.picture);
    this.picture = renderer.createPicture(size);
    this.redraw();
    return this.picture;
  }
}
