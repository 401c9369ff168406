import type { Size } from "../../render/picture.ts";

/** Flashing over an area that WCAG forbids. */
export interface Burst {
  /** The times of the first and last transition. */
  readonly from: number;
  readonly to: number;
  /** The most flashes in a second that the whole area reaches. */
  readonly perSecond: number;
}

/** Three flashes. A seventh transition within the second is too many. */
const ALLOWED_TRANSITIONS = 6;
/** A 10-degree field is 341 x 256 pixels of 1024 x 768: a third of the picture each way. */
const FIELDS_ACROSS = 3;
const ALLOWED_SHARE_OF_FIELD = 0.25;
/** A pixel flashes on for one cycle of the slowest forbidden rate, so that pixels which are out of step add up. */
const LINGERING_SECONDS = 1 / 3;
const ROUNDING = 1e-9;

interface Sample {
  /** The transitions happened after this time, and were seen at `time`. */
  readonly after: number;
  readonly time: number;
  readonly pixels: Int32Array;
}

interface Field {
  readonly left: number;
  readonly top: number;
  readonly flashing: number;
}

/** Counts each pixel's transitions of one kind over the last second, and measures the area that has too many. */
export class Tally {
  readonly #size: Size;
  readonly #field: Size;
  readonly #lastSecond: Sample[] = [];
  readonly #counts: Uint8Array;
  /** When each pixel last had too many transitions, and how many. */
  readonly #exceededAt: Float64Array;
  readonly #exceededWith: Uint8Array;
  #latestExcess = Number.NEGATIVE_INFINITY;

  constructor(size: Size) {
    const pixels = size.width * size.height;
    this.#size = size;
    this.#field = { width: Math.round(size.width / FIELDS_ACROSS), height: Math.round(size.height / FIELDS_ACROSS) };
    this.#counts = new Uint8Array(pixels);
    this.#exceededAt = new Float64Array(pixels).fill(Number.NEGATIVE_INFINITY);
    this.#exceededWith = new Uint8Array(pixels);
  }

  /** Counts a transition of each of these pixels, which happened between two times. */
  add(pixels: Int32Array, after: number, time: number): void {
    const counts = this.#counts;
    // Only what is surely within the second counts, so that exactly three flashes a second pass.
    while ((this.#lastSecond[0]?.after ?? time) < time - 1 - ROUNDING) {
      for (const pixel of this.#lastSecond.shift()?.pixels ?? []) counts[pixel] = (counts[pixel] as number) - 1;
    }
    this.#lastSecond.push({ after, time, pixels });
    for (const pixel of pixels) {
      const count = (counts[pixel] as number) + 1;
      counts[pixel] = count;
      if (count <= ALLOWED_TRANSITIONS) continue;
      this.#exceededAt[pixel] = this.#latestExcess = time;
      this.#exceededWith[pixel] = count;
    }
  }

  /** The forbidden flashing, if any, that went on at some moment since an earlier time. */
  burstSince(earlier: number): Burst | undefined {
    if (this.#latestExcess <= earlier) return undefined;
    const since = earlier - LINGERING_SECONDS;
    const { width, height } = this.#field;
    const allowed = width * height * ALLOWED_SHARE_OF_FIELD;
    const field = this.#busiestField(since);
    if (field.flashing <= allowed) return undefined;
    const flashing = new Uint8Array(this.#counts.length);
    const pixelsByCount = new Int32Array(256);
    let to = since;
    for (let y = field.top; y < field.top + height; y++) {
      for (let x = 0, pixel = y * this.#size.width + field.left; x < width; x++, pixel++) {
        const [time, count] = [this.#exceededAt[pixel] as number, this.#exceededWith[pixel] as number];
        if (time <= since) continue;
        flashing[pixel] = 1;
        pixelsByCount[count] = (pixelsByCount[count] as number) + 1;
        to = Math.max(to, time);
      }
    }
    let count = pixelsByCount.length;
    for (let area = 0; area <= allowed; ) area += pixelsByCount[--count] as number;
    const first = this.#lastSecond.find(({ pixels }) => pixels.some((pixel) => flashing[pixel] === 1));
    return { from: first?.time ?? to, to, perSecond: count / 2 };
  }

  /** Slides the field over every position, for the one with the most pixels that have flashed since a time. */
  #busiestField(since: number): Field {
    const [{ width, height }, field, times] = [this.#size, this.#field, this.#exceededAt];
    const columns = new Int32Array(width);
    let busiest: Field = { left: 0, top: 0, flashing: 0 };
    for (let y = 0; y < height; y++) {
      const leaving = (y - field.height) * width;
      for (let x = 0, flashing = 0; x < width; x++) {
        let column = columns[x] as number;
        if ((times[y * width + x] as number) > since) column++;
        if (leaving >= 0 && (times[leaving + x] as number) > since) column--;
        columns[x] = column;
        flashing += x < field.width ? column : column - (columns[x - field.width] as number);
        if (flashing <= busiest.flashing) continue;
        busiest = { left: Math.max(0, x + 1 - field.width), top: Math.max(0, y + 1 - field.height), flashing };
      }
    }
    return busiest;
  }
}
