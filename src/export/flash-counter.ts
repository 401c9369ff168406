import type { Picture } from "../render/picture.ts";

/** Flashing within one window of frames. */
export interface Burst {
  /** The frames of the first and last change. */
  readonly first: number;
  readonly last: number;
  readonly flashes: number;
}

// The picture is watched through a grid of overlapping soft-edged spots, each a fifth of its width across. A fine pattern
// that moves through a spot leaves the spot's light unchanged; a hard-edged cell would see it flicker.
const COLUMNS = 14;
const ROWS = 7;
/** How many steps of the grid a spot spans. */
const SPOT_STEPS = 3;
/** The share of the spots that must flash. */
const LARGE_SHARE = 0.25;

const LUMINANCE_STEP = 0.1;
const DARKER_BELOW = 0.8;
/** A colour is a saturated red from this R / (R + G + B); a change of 20 in (R − G − B) × 320 counts. */
const RED_SHARE = 0.8;
const RED_STEP = 20 / 320;

const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => {
  const value = byte / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
});

/** Follows one quantity and notes the frames at which it turns and moves by a step or more. */
class Swings {
  readonly frames: number[] = [];
  readonly #step: number;
  readonly #darkerBelow: number;
  #direction = 0;
  #low = Number.POSITIVE_INFINITY;
  #high = Number.NEGATIVE_INFINITY;

  constructor(step: number, darkerBelow: number) {
    this.#step = step;
    this.#darkerBelow = darkerBelow;
  }

  add(value: number, frame: number, oldestFrame: number): void {
    this.#low = Math.min(this.#low, value);
    this.#high = Math.max(this.#high, value);
    const rose = this.#direction <= 0 && value - this.#low >= this.#step && this.#low < this.#darkerBelow;
    const fell = this.#direction >= 0 && this.#high - value >= this.#step && value < this.#darkerBelow;
    if (rose || fell) {
      this.#direction = rose ? 1 : -1;
      this.#low = this.#high = value;
      this.frames.push(frame);
    }
    if ((this.frames[0] ?? oldestFrame) < oldestFrame) this.frames.shift();
  }
}

/** Counts flashes, pairs of opposing changes in luminance or in saturated red, over the last `window` frames. */
export class FlashCounter {
  readonly #window: number;
  readonly #luminance = Array.from({ length: COLUMNS * ROWS }, () => new Swings(LUMINANCE_STEP, DARKER_BELOW));
  readonly #red = Array.from({ length: COLUMNS * ROWS }, () => new Swings(RED_STEP, Number.POSITIVE_INFINITY));
  #frame = 0;

  constructor(window: number) {
    this.#window = window;
  }

  add({ width, height, pixels }: Picture): void {
    const luminance = new Float32Array(width * height);
    const saturatedRed = new Float32Array(width * height);
    for (let i = 0; i < luminance.length; i++) {
      const red = LINEAR[pixels[i * 4] ?? 0] ?? 0;
      const green = LINEAR[pixels[i * 4 + 1] ?? 0] ?? 0;
      const blue = LINEAR[pixels[i * 4 + 2] ?? 0] ?? 0;
      luminance[i] = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
      if (red >= RED_SHARE * (red + green + blue)) saturatedRed[i] = red - green - blue;
    }
    this.#follow(this.#luminance, luminance, width);
    this.#follow(this.#red, saturatedRed, width);
    this.#frame++;
  }

  /** The flashing in the window, if a large share of the picture has more flashes of one kind than `limit`. */
  burstOver(limit: number): Burst | undefined {
    const bursts = [this.#luminance, this.#red].flatMap((spots) => {
      const flashing = spots.map((spot) => spot.frames).filter((frames) => frames.length / 2 > limit);
      const busiest = flashing.sort((a, b) => b.length - a.length);
      const calmest = busiest[Math.ceil(spots.length * LARGE_SHARE) - 1];
      if (!calmest) return [];
      return { first: Math.min(...busiest.flat()), last: Math.max(...busiest.flat()), flashes: calmest.length / 2 };
    });
    return bursts.sort((a, b) => b.flashes - a.flashes)[0];
  }

  #follow(spots: readonly Swings[], plane: Float32Array, width: number): void {
    const values = averageAndTurn(averageAndTurn(plane, width, COLUMNS), plane.length / width, ROWS);
    for (const [i, spot] of spots.entries()) spot.add(values[i] ?? 0, this.#frame, this.#frame - this.#window + 1);
  }
}

/** Reduces each line to `count` averages under Hann windows, and transposes, so that two calls cover both directions. */
function averageAndTurn(plane: Float32Array, lineLength: number, count: number): Float32Array {
  const lines = plane.length / lineLength;
  const step = lineLength / (count + SPOT_STEPS - 1);
  const span = Math.max(2, Math.floor(step * SPOT_STEPS));
  const weights = Float32Array.from(
    { length: span },
    (_, i) => (1 - Math.cos((2 * Math.PI * (i + 0.5)) / span)) / span,
  );
  const averages = new Float32Array(count * lines);
  for (let line = 0; line < lines; line++) {
    for (let spot = 0; spot < count; spot++) {
      const start = line * lineLength + Math.floor(spot * step);
      let sum = 0;
      for (let i = 0; i < span; i++) sum += (weights[i] ?? 0) * (plane[start + i] ?? 0);
      averages[spot * lines + line] = sum;
    }
  }
  return averages;
}
