import type { Picture, Size } from "../../render/picture.ts";
import { LINEAR } from "./light.ts";
import { Patch } from "./patch.ts";
import { type Burst, Tally } from "./tally.ts";
import { TRANSITION, Transitions } from "./transitions.ts";

export type FlashKind = "general" | "red";

/** Counts the general and the red flashes of every pixel, in pictures of one size that come in the order of time. */
export class FlashCounter {
  readonly #patches: readonly Patch[];
  readonly #ofPixels: Transitions;
  readonly #ofPatches: Transitions;
  /** The colour of each pixel when it was last followed, since one that has not changed makes no transition. */
  readonly #colors: Int32Array;
  readonly #general: Tally;
  readonly #redLevel: Tally;
  readonly #redHue: Tally;
  #time: number | undefined;

  constructor(size: Size) {
    this.#patches = Patch.covering(size);
    this.#ofPixels = new Transitions(size.width * size.height);
    this.#ofPatches = new Transitions(this.#patches.length);
    this.#colors = new Int32Array(size.width * size.height).fill(-1);
    [this.#general, this.#redLevel, this.#redHue] = [new Tally(size), new Tally(size), new Tally(size)];
  }

  add(picture: Picture, time: number): void {
    const { buffer, byteOffset, length } = picture.pixels;
    const colors = new Int32Array(buffer, byteOffset, length / 4);
    for (const [index, patch] of this.#patches.entries()) {
      patch.take(picture, colors);
      if (!patch.changed && this.#time !== undefined) continue;
      const ofMean = this.#ofPatches.follow(index, patch.red, patch.green, patch.blue);
      for (let y = patch.top; y < patch.top + patch.height; y++) {
        const first = y * picture.width + patch.left;
        if (!patch.isFine) this.#followPixels(picture.pixels, first, first + patch.width);
        // A fine pattern is excused, but a flash of its mean is not.
        else if (ofMean !== 0) for (let x = 0; x < patch.width; x++) this.#note(first + x, ofMean);
      }
    }
    for (const tally of [this.#general, this.#redLevel, this.#redHue]) tally.endSample(this.#time ?? time, time);
    this.#time = time;
  }

  /** The forbidden flashing that went on at some moment since an earlier time. */
  burstsSince(earlier: number): (Burst & { readonly kind: FlashKind })[] {
    return [this.#general, this.#redLevel, this.#redHue].flatMap((tally) => {
      const burst = tally.burstSince(earlier);
      return burst ? [{ ...burst, kind: tally === this.#general ? "general" : "red" } as const] : [];
    });
  }

  #followPixels(bytes: Uint8Array, first: number, end: number): void {
    const colors = this.#colors;
    for (let pixel = first; pixel < end; pixel++) {
      const red = bytes[pixel * 4] as number;
      const green = bytes[pixel * 4 + 1] as number;
      const blue = bytes[pixel * 4 + 2] as number;
      const color = (red << 16) | (green << 8) | blue;
      if (color === colors[pixel]) continue;
      colors[pixel] = color;
      const found = this.#ofPixels.follow(
        pixel,
        LINEAR[red] as number,
        LINEAR[green] as number,
        LINEAR[blue] as number,
      );
      if (found !== 0) this.#note(pixel, found);
    }
  }

  #note(pixel: number, found: number): void {
    if (found & TRANSITION.general) this.#general.note(pixel);
    if (found & TRANSITION.redLevel) this.#redLevel.note(pixel);
    if (found & TRANSITION.redHue) this.#redHue.note(pixel);
  }
}
