import type { Picture, Size } from "../../render/picture.ts";
import { LINEAR, luminanceOf } from "./light.ts";

/** A little over a degree each way: large enough for the mean of white noise to stand still. */
const PATCH: Size = { width: 32, height: 36 };
/** WCAG excuses squares under 0.1 degree on a side, and a picture is 30 degrees wide. */
const FINE_SHARE_OF_WIDTH = 0.1 / 30;
/** A change is balanced if what rises and what falls cancel but for this share. */
const IMBALANCE = 0.25;
/** The weight that a sample keeps at the next, so that a pattern which holds still for a moment stays what it was. */
const MEMORY = 0.8;
const SUMS = ["net", "size", "squared", "timesLeft", "timesAbove"] as const;

/** A rectangle of the picture, which knows whether what changes in it is a fine, balanced pattern such as noise. */
export class Patch {
  /** The mean colour, in linear light. */
  red = 0;
  green = 0;
  blue = 0;
  /** Whether any pixel differs from the sample before. */
  changed = true;
  /** Whether the pattern that changes is fine and balanced. */
  isFine = false;
  readonly #colors: Int32Array;
  readonly #luminance: Float32Array;
  readonly #changesAbove: Float64Array;
  /** Fading sums of the changes in luminance. */
  readonly #sums = { net: 0, size: 0, squared: 0, timesLeft: 0, timesAbove: 0 };

  constructor(
    readonly left: number,
    readonly top: number,
    readonly width: number,
    readonly height: number,
  ) {
    this.#colors = new Int32Array(width * height);
    this.#luminance = new Float32Array(width * height);
    this.#changesAbove = new Float64Array(width);
  }

  static covering({ width, height }: Size): Patch[] {
    const patches: Patch[] = [];
    for (let top = 0; top < height; top += PATCH.height) {
      for (let left = 0; left < width; left += PATCH.width) {
        patches.push(new Patch(left, top, Math.min(PATCH.width, width - left), Math.min(PATCH.height, height - top)));
      }
    }
    return patches;
  }

  /** Takes the next sample. `colors` are its pixels, one in each element. */
  take(picture: Picture, colors: Int32Array): void {
    const sums = this.#sums;
    for (const name of SUMS) sums[name] *= MEMORY;
    this.changed = this.#copy(colors, picture.width);
    if (this.changed) this.#measure(picture);
    const { net, size, squared, timesLeft, timesAbove } = sums;
    // The changes of neighbours in a checkerboard of n-pixel squares have a correlation of 1 − 2 / n; in noise, of 0.
    const finest = (1 - 2 / (picture.width * FINE_SHARE_OF_WIDTH)) * squared;
    this.isFine = net < IMBALANCE * size && timesLeft < finest && timesAbove < finest;
  }

  /** Keeps the patch's pixels, and tells whether they are new. */
  #copy(colors: Int32Array, stride: number): boolean {
    const { width, height } = this;
    const known = this.#colors;
    let difference = 0;
    for (let y = 0, own = 0; y < height; y++) {
      for (let x = 0, at = (this.top + y) * stride + this.left; x < width; x++, at++, own++) {
        difference |= (known[own] as number) ^ (colors[at] as number);
        known[own] = colors[at] as number;
      }
    }
    return difference !== 0;
  }

  #measure({ pixels, width: stride }: Picture): void {
    const { width, height } = this;
    const known = this.#luminance;
    const above = this.#changesAbove.fill(0);
    let [reds, greens, blues, net, size, squared, timesLeft, timesAbove] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let y = 0, own = 0; y < height; y++) {
      let left = 0;
      for (let x = 0, at = ((this.top + y) * stride + this.left) * 4; x < width; x++, at += 4, own++) {
        const red = LINEAR[pixels[at] as number] as number;
        const green = LINEAR[pixels[at + 1] as number] as number;
        const blue = LINEAR[pixels[at + 2] as number] as number;
        const luminance = Math.fround(luminanceOf(red, green, blue));
        const change = luminance - (known[own] as number);
        reds += red;
        greens += green;
        blues += blue;
        net += change;
        size += Math.abs(change);
        squared += change * change;
        timesLeft += change * left;
        timesAbove += change * (above[x] as number);
        known[own] = luminance;
        above[x] = left = change;
      }
    }
    [this.red, this.green, this.blue] = [reds / known.length, greens / known.length, blues / known.length];
    const sums = this.#sums;
    sums.net += Math.abs(net);
    sums.size += size;
    sums.squared += squared;
    sums.timesLeft += timesLeft;
    sums.timesAbove += timesAbove;
  }
}
