import type { Clip, ModuleContext, ReadAhead } from "tapline";
import { FrameCache, type HeldFrame } from "./frame-cache.ts";
import { frameAt, type Timing } from "./timing.ts";

/** A clip that has not been drawn for this many pictures gives up its memory and its decoders. */
const IDLE_PICTURES = 30;
/** How long before its scene a clip is sought, and how often the timeline is looked at for that, in seconds. */
const [CUE_AHEAD, CUE_INTERVAL] = [2, 0.2];

interface Entrance {
  readonly index: number;
  readonly isBackwards: boolean;
}

/** Has a clip's frames in hand when they are due, the first one after a cut included. */
export class Playback implements ReadAhead {
  private readonly cache: FrameCache;
  private picturesUnused = IDLE_PICTURES;
  private wasDrawn = false;
  private isRehearsal = false;
  private cue: { time: number; entrances: readonly Entrance[] } | undefined;

  /** `onRest` is called when the clip has gone out of use. */
  constructor(
    private readonly clip: Clip,
    private readonly insider: ModuleContext["insider"],
    loops: boolean,
    private readonly onRest: () => void,
  ) {
    this.cache = new FrameCache(clip, loops);
  }

  /** The frame to draw now. Where that is a stand-in, the picture counts as loading, and is drawn again. */
  take(index: number, isBackwards: boolean): HeldFrame | undefined {
    const { cache, insider } = this;
    this.wasDrawn = true;
    this.cue = undefined;
    // Seeking for a picture that nobody sees would only delay the start.
    const wanted = this.isRehearsal ? 0 : index;
    this.want(wanted, isBackwards && !this.isRehearsal);
    const frame = cache.nearest(wanted);
    if (frame?.index !== wanted) insider.waitFor(cache.arrival(wanted));
    return frame;
  }

  /** Call it in place of `take` while the clip has yet to begin. */
  expect(time: number, start: number, isBackwards: boolean): void {
    if (start - time < CUE_AHEAD) this.want(0, isBackwards);
  }

  beforeFrame(time: number, isRehearsal: boolean): void {
    const { wasDrawn } = this;
    this.wasDrawn = false;
    this.isRehearsal = isRehearsal;
    if (++this.picturesUnused === IDLE_PICTURES) {
      this.cache.rest();
      this.onRest();
    }
    if (wasDrawn || isRehearsal || !this.clip.readsAhead) return;
    if (!this.cue || Math.abs(time - this.cue.time) > CUE_INTERVAL) {
      const times = this.insider.timesAtCut(time, time + CUE_AHEAD);
      this.cue = { time, entrances: times.map((own) => this.entranceFrom(own)) };
    }
    for (const { index, isBackwards } of this.cue.entrances) this.want(index, isBackwards);
  }

  awaited(): Promise<unknown> | undefined {
    const arrivals = this.wasDrawn ? this.cache.nextArrivals() : [];
    return arrivals.length > 0 ? Promise.all(arrivals) : undefined;
  }

  close(): void {
    this.cache.rest();
  }

  private want(index: number, isBackwards: boolean): void {
    if (this.picturesUnused > 0) this.cache.beginPicture();
    this.picturesUnused = 0;
    this.cache.want(index, this.insider.recording, isBackwards);
  }

  /** The frame with which the clip comes into sight, at one of its own times or else at its start. */
  private entranceFrom(time: number): Entrance {
    const valuesAt = (seconds: number): Timing => this.insider.valuesAt(seconds) as Timing;
    const entrance = Math.max(time, valuesAt(time).start);
    return { index: frameAt(this.clip.info, entrance, valuesAt) ?? 0, isBackwards: valuesAt(entrance).speed.rate < 0 };
  }
}
