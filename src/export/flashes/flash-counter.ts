import type { Picture, Size } from "../../render/picture.ts";
import { loneKernel } from "../lone-kernel.ts";
import kernels, {
  CHANGES_BYTES,
  GENERAL,
  HEIGHT,
  KIND_BITS,
  PATCH_BYTES,
  PATCHES,
  RED_HUE,
  RED_LEVEL,
  WIDTH,
} from "./patches.kernel.gen.ts";
import { type Burst, Tally } from "./tally.ts";

export type FlashKind = "general" | "red";

export const FLASH_CHECK_SIZE: Size = { width: WIDTH, height: HEIGHT };

/** The linear light, from 0 to 1, of each sRGB byte. */
const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => {
  const value = byte / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
});

/** Counts the general and the red flashes of every pixel, in pictures that come in the order of time. */
export class FlashCounter {
  readonly #kernel = loneKernel(kernels.findTransitions, {
    picture: WIDTH * HEIGHT * 4,
    linear: LINEAR.byteLength,
    memory: PATCHES * PATCH_BYTES,
    changes: CHANGES_BYTES,
    found: (1 + WIDTH * HEIGHT) * 4,
  });
  readonly #tallies = new Map([GENERAL, RED_LEVEL, RED_HUE].map((bit) => [bit, new Tally(FLASH_CHECK_SIZE)]));
  readonly #pixels = new Int32Array(WIDTH * HEIGHT);
  #time: number | undefined;

  constructor() {
    this.#kernel.regions.linear.set(new Uint8Array(LINEAR.buffer));
  }

  add({ width, height, pixels }: Picture, time: number): void {
    if (width !== WIDTH || height !== HEIGHT) throw new RangeError(`Flashes are counted at ${WIDTH}x${HEIGHT}.`);
    const { picture, found } = this.#kernel.regions;
    const list = new Int32Array(found.buffer, found.byteOffset, found.length / 4).fill(0, 0, 1);
    picture.set(pixels);
    this.#kernel.run(PATCHES);
    const transitions = list.subarray(1, 1 + (list[0] as number));
    for (const [bit, tally] of this.#tallies) tally.add(this.#pixelsWith(bit, transitions), this.#time ?? time, time);
    this.#time = time;
  }

  /** The forbidden flashing that went on at some moment since an earlier time. */
  burstsSince(earlier: number): (Burst & { readonly kind: FlashKind })[] {
    return [...this.#tallies].flatMap(([bit, tally]) => {
      const burst = tally.burstSince(earlier);
      return burst ? [{ ...burst, kind: bit === GENERAL ? "general" : "red" } as const] : [];
    });
  }

  #pixelsWith(bit: number, transitions: Int32Array): Int32Array {
    const [pixels, shift] = [this.#pixels, KIND_BITS];
    let count = 0;
    for (const transition of transitions) if (transition & bit) pixels[count++] = transition >> shift;
    return pixels.slice(0, count);
  }
}
