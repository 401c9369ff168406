import type { Size } from "../../render/picture.ts";
import { clamp } from "../../support/math.ts";
import { AdaptiveSize } from "../../video/adaptive-size.ts";
import type { DrawingThreads, DrawnFrame } from "./drawing-threads.ts";

const FPS = 60;
/** Frames are kept ready to ride out slow ones: as many as fit in this memory, within these bounds. */
const BYTES_IN_HAND = 160 * 2 ** 20;
const [FEWEST_IN_HAND, MOST_IN_HAND] = [6, 20];
/** How long a start waits for them. */
const FILLING_MILLISECONDS = 300;
/** A frame is asked for this many times its usual drawing time before it is due. */
const MARGIN = 1.25;

export interface FrameQueueOptions {
  readonly threads: DrawingThreads;
  /** The size that fills the screen now. */
  readonly fullSize: () => Size;
  readonly adaptive: boolean;
  /** The time on the timeline now. */
  readonly now: () => number;
  readonly onFailure: (error: unknown) => void;
}

/** Keeps the threads drawing the frames that are about to be due. On a slow machine it skips frames, and is never behind. */
export class FrameQueue {
  private readonly adaptiveSize = new AdaptiveSize();
  /** By their number, counted from `origin`. */
  private readonly ready = new Map<number, DrawnFrame>();
  private recentMilliseconds = [0];
  private origin = 0;
  private lastAsked = -1;
  private lastTaken = -1;
  private underWay = 0;
  /** Frames asked for before the last restart are dropped when they come. */
  private restarts = 0;
  private showingMilliseconds = 0;
  /** Called when no more frames need be asked for. */
  private onFull = (): void => {};

  constructor(private readonly options: FrameQueueOptions) {}

  /** Hands `show` one frame. It has all the time that it needs, so it is of the full size. */
  async still(seconds: number, show: (frame: DrawnFrame) => void): Promise<void> {
    const { threads, fullSize } = this.options;
    const frame = await threads.draw(seconds, fullSize(), false);
    show(frame);
    threads.recycle(frame);
  }

  /** Starts again at a time. Resolves when every thread has brought its simulations there, and frames are in hand. */
  async restart(seconds: number): Promise<void> {
    const { threads } = this.options;
    for (const frame of this.ready.values()) threads.recycle(frame);
    this.ready.clear();
    const restart = ++this.restarts;
    this.origin = seconds;
    this.lastTaken = -1;
    this.lastAsked = threads.count - 1;
    await Promise.all(Array.from({ length: threads.count }, (_, number) => this.ask(number)));
    if (restart !== this.restarts) return;
    await new Promise<void>((resolve) => {
      this.onFull = resolve;
      setTimeout(resolve, FILLING_MILLISECONDS);
      this.fill();
    });
  }

  /** Hands `show` the frame that is due at a time, if a new one is, and asks for more. */
  advance(seconds: number, show: (frame: DrawnFrame) => void): void {
    const place = (seconds - this.origin) * FPS;
    // Going on by exactly one frame, where that is near enough, keeps a jittery clock from showing as judder.
    const due =
      place < this.lastTaken + 1.6 ? this.lastTaken + Number(place >= this.lastTaken + 0.4) : Math.round(place);
    const newest = Math.max(...[...this.ready.keys()].filter((number) => number <= due));
    for (const [number, frame] of this.ready) {
      if (number > due) continue;
      if (number === newest && number > this.lastTaken) {
        const start = performance.now();
        show(frame);
        this.showingMilliseconds = performance.now() - start;
        this.lastTaken = number;
      }
      this.ready.delete(number);
      this.options.threads.recycle(frame);
    }
    this.fill();
  }

  private get size(): Size {
    return this.adaptiveSize.of(this.options.fullSize());
  }

  private get framesInHand(): number {
    const { width, height } = this.options.fullSize();
    return clamp(Math.floor(BYTES_IN_HAND / (4 * width * height)), FEWEST_IN_HAND, MOST_IN_HAND);
  }

  private fill(): void {
    const { threads, now, onFailure } = this.options;
    const usual = this.recentMilliseconds.toSorted((a, b) => a - b)[this.recentMilliseconds.length >> 1] as number;
    const place = (now() - this.origin) * FPS;
    const soonest = Math.ceil(place + (usual * MARGIN * FPS) / 1000);
    while (this.underWay < threads.count && this.lastAsked < soonest + this.framesInHand) {
      // While the clock stands, no frame can be late.
      this.lastAsked = Math.max(this.lastAsked + 1, place > 0 ? soonest : 0);
      this.ask(this.lastAsked).then((frame) => frame && this.learnFrom(frame), onFailure);
    }
    if (this.underWay === 0) this.onFull();
  }

  private async ask(number: number): Promise<DrawnFrame | undefined> {
    const { restarts, options } = this;
    this.underWay++;
    const frame = await options.threads
      .draw(this.origin + number / FPS, this.size, false, options.fullSize())
      .finally(() => this.underWay--);
    if (restarts !== this.restarts) {
      options.threads.recycle(frame);
      return undefined;
    }
    this.ready.set(number, frame);
    return frame;
  }

  private learnFrom({ width, milliseconds }: DrawnFrame): void {
    const { threads, adaptive } = this.options;
    this.recentMilliseconds = [...this.recentMilliseconds.slice(-4), milliseconds];
    const load = (Math.max(milliseconds / threads.count, this.showingMilliseconds) * FPS) / 1000;
    if (adaptive && width === this.size.width) this.adaptiveSize.note(load);
    this.fill();
  }
}
