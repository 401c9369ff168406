import { type Clip, type ClipReader, clamp, type FrameBytes, frameBytesOf } from "tapline";

const CACHE_BYTES = 128 * 2 ** 20;
const [FEWEST_FRAMES, MOST_FRAMES] = [4, 128];
/** Half a second or so: enough to cover the seek at the end of a loop. */
const FRAMES_AHEAD = 16;
/** Enough to keep the decoder busy while a picture is drawn, and few enough that a seek does not wait behind them. */
const MOST_READS = 4;

export interface HeldFrame {
  readonly index: number;
  readonly bytes: FrameBytes;
}

/** A place at which the clip is playing. Refs can show a clip at several. */
interface Head {
  index: number;
  isBackwards: boolean;
  /** The picture and the recording that last used it. */
  picture: number;
  recording: number;
}

/** Holds the frames of a clip that are on show, and reads those that come next. Its size has a limit. */
export class FrameCache {
  private hasGoneBack = false;
  private readonly capacity: number;
  private reader: ClipReader | undefined;
  /** The one used longest ago is first. */
  private readonly held = new Map<number, HeldFrame | { readonly error: unknown }>();
  private readonly reading = new Map<number, Promise<void>>();
  /** The frames that the last two pictures asked for, with the picture. They stay, however many they are. */
  private readonly needed = new Map<number, number>();
  private heads: Head[] = [];
  private picture = 0;
  private spare: FrameBytes | undefined;

  constructor(
    private readonly clip: Clip,
    private readonly loops: boolean,
  ) {
    const fitting = clamp(Math.floor(CACHE_BYTES / frameBytesOf(clip.info)), FEWEST_FRAMES, MOST_FRAMES);
    this.capacity = clip.readsAhead ? fitting : FEWEST_FRAMES;
  }

  /** Call it before the first `want` of each picture. */
  beginPicture(): void {
    this.heads = this.heads.filter(({ picture }) => picture === this.picture);
    for (const [index, picture] of this.needed) if (picture < this.picture) this.needed.delete(index);
    this.picture++;
  }

  /** Has a frame read, and those that follow it. `isBackwards` is the guess where its last move does not tell. */
  want(index: number, recording: number, isBackwards: boolean): void {
    this.needed.set(index, this.picture);
    const frame = this.held.get(index);
    if (frame && this.held.delete(index)) this.held.set(index, frame);
    this.moveHead(index, recording, isBackwards);
    this.read();
  }

  /** The frame, or while it is being read, the nearest in hand. Throws where it could not be read. */
  nearest(index: number): HeldFrame | undefined {
    const exact = this.held.get(index);
    if (exact && "error" in exact) throw exact.error;
    if (exact) return exact;
    const distance = (frame: HeldFrame): number => Math.abs(this.stepBetween(index, frame.index));
    const frames = [...this.held.values()].filter((frame) => "bytes" in frame);
    return frames.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Resolves when a frame is in hand, or is no longer on its way. */
  async arrival(index: number): Promise<void> {
    while (this.reading.size > 0 && !this.held.has(index) && this.plan().has(index)) {
      await (this.reading.get(index) ?? Promise.race(this.reading.values()));
    }
  }

  /** The frames that come next and are being read. */
  nextArrivals(): Promise<void>[] {
    return this.heads.flatMap(({ index, isBackwards }) => {
      return this.reading.get(this.wrap(index + (isBackwards ? -1 : 1)) ?? index) ?? [];
    });
  }

  /** Ends the decoding and frees all but the last frame used. A `want` starts it again. */
  rest(): void {
    const last = this.heads[0]?.index;
    for (const [index, frame] of this.held) if (index !== last || "error" in frame) this.held.delete(index);
    this.reader?.close();
    this.reader = this.spare = undefined;
    this.heads = [];
    this.needed.clear();
    this.reading.clear();
  }

  private moveHead(index: number, recording: number, isBackwards: boolean): void {
    const distance = (head: Head): number => Math.abs(this.stepBetween(head.index, index));
    const [head] = this.heads
      .filter((head) => (head.recording === recording ? head.index === index : distance(head) <= FRAMES_AHEAD))
      .sort((a, b) => distance(a) - distance(b));
    const moved = { index, recording, picture: this.picture };
    const last = head ?? this.heads[0];
    this.hasGoneBack ||= isBackwards || (last !== undefined && this.stepBetween(last.index, index) < 0);
    if (!head) this.heads.unshift({ ...moved, isBackwards });
    else if (head.index === index) Object.assign(head, moved);
    else Object.assign(head, moved, { isBackwards: this.stepBetween(head.index, index) < 0 });
  }

  /** The frames that the heads used since some picture should have in hand, in the order in which to read them. */
  private plan(since = this.picture): Set<number> {
    const heads = this.clip.readsAhead ? this.heads.filter(({ picture }) => picture >= since) : [];
    const reach = Math.max(Math.floor(this.capacity / this.heads.length / 2), 1);
    const runs = heads.map(({ index, isBackwards }) => {
      if (!isBackwards) return { now: [index], later: this.run(index + 1, Math.min(reach, FRAMES_AHEAD)) };
      // Decoding only goes forwards, so a clip that plays backwards is read in blocks.
      const block = index - (index % reach);
      const end = (this.wrap(block - 1) ?? -1) + 1;
      const before = Math.floor((end - 1) / reach) * reach;
      return { now: this.run(block, index - block + 1), later: end > 0 ? this.run(before, end - before) : [] };
    });
    const needed = [...this.needed].flatMap(([index, picture]) => (picture >= since ? index : []));
    const now = [...runs.flatMap((run) => run.now), ...needed].sort((a, b) => a - b);
    // Heads take turns, so that none runs dry while another reads far ahead.
    const later = runs.flatMap((run) => run.later.map((index, turn) => ({ index, turn })));
    return new Set([...now, ...later.sort((a, b) => a.turn - b.turn).map(({ index }) => index)]);
  }

  private read(): void {
    for (const index of this.plan()) {
      if (this.reading.size >= MOST_READS) break;
      if (this.held.has(index) || this.reading.has(index)) continue;
      this.makeRoom();
      this.reader ??= this.clip.open();
      const { reader, spare } = this;
      this.spare = undefined;
      const keep = (frame: HeldFrame | { error: unknown }): void => {
        if (reader !== this.reader) return;
        this.reading.delete(index);
        this.held.set(index, frame);
        this.read();
      };
      const result = reader.read(index, spare).then((bytes) => ({ index, bytes }));
      this.reading.set(index, result.catch((error: unknown) => ({ error })).then(keep));
    }
  }

  private makeRoom(): void {
    // This picture may yet draw the other heads of the last one.
    const plan = this.plan(this.picture - 1);
    // Frames that were shown save a seek on the way back. Filling the same few again and again is a tenth faster, which
    // matters only to a decoder that is behind.
    const keepsUp = 2 * [...plan].filter((index) => this.held.has(index)).length >= plan.size;
    const keepsShown = keepsUp || this.hasGoneBack || this.clip.info.times.length <= this.capacity;
    for (const [index, frame] of this.held) {
      if (this.held.size + this.reading.size < this.capacity && (keepsShown || this.spare)) return;
      if (plan.has(index)) continue;
      this.held.delete(index);
      if ("bytes" in frame) this.spare = frame.bytes;
    }
  }

  private run(first: number, count: number): number[] {
    return Array.from({ length: count }, (_, step) => this.wrap(first + step) ?? []).flat();
  }

  /** Undefined past the ends of a clip that does not loop. */
  private wrap(index: number): number | undefined {
    const count = this.clip.info.times.length;
    if (this.loops) return (index + count) % count;
    return index >= 0 && index < count ? index : undefined;
  }

  /** The shorter way, where the clip loops. */
  private stepBetween(from: number, to: number): number {
    const count = this.clip.info.times.length;
    return this.loops ? to - from - Math.round((to - from) / count) * count : to - from;
  }
}
