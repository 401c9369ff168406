import type { Clip, ModuleContext, ReadAhead } from "tapline";
import { FrameCache, type HeldFrame } from "./frame-cache.ts";
import { frameAt, type Timing } from "./timing.ts";

/** A clip that has not been drawn for this many pictures gives up its memory and its decoders. */
const IDLE_PICTURES = 30;
/** How long before its scene a clip is sought, and how often the timeline is looked at for that, in seconds. */
const [CUE_AHEAD, CUE_INTERVAL] = [2, 0.2];

/** Has a clip's frames in hand when they are due, the first one after a cut included. */
export class Playback implements ReadAhead {
  private readonly cache: FrameCache;
  private picturesUnused = IDLE_PICTURES;
  private wasDrawn = false;
  private isRehearsal = false;
  private cue: { time: number; index: number | undefined; isBackwards: boolean } | undefined;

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

  beforeFrame(time: number, isRehearsal: boolean): void {
    const { wasDrawn } = this;
    this.wasDrawn = false;
    this.isRehearsal = isRehearsal;
    if (++this.picturesUnused === IDLE_PICTURES) {
      this.cache.rest();
      this.onRest();
    }
    if (wasDrawn || isRehearsal || !this.clip.readsAhead) return;
    if (!this.cue || Math.abs(time - this.cue.time) > CUE_INTERVAL) this.cue = this.cueAt(time);
    if (this.cue.index !== undefined) this.want(this.cue.index, this.cue.isBackwards);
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

  /** The frame with which the clip will soon come into sight, if it will. */
  private cueAt(time: number): NonNullable<Playback["cue"]> {
    const valuesAt = (seconds: number): Timing => this.insider.valuesAt(seconds) as Timing;
    const entrances = this.insider.shownDuring().flatMap(({ from, to }) => {
      const entrance = Math.max(from, valuesAt(Math.max(from, time)).start);
      return entrance < to ? entrance : [];
    });
    const next = entrances.find((entrance) => entrance > time - CUE_INTERVAL && entrance < time + CUE_AHEAD);
    if (next === undefined) return { time, index: undefined, isBackwards: false };
    return { time, index: frameAt(this.clip.info, next, valuesAt), isBackwards: valuesAt(next).speed.rate < 0 };
  }
}
