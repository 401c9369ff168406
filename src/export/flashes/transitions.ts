import { luminanceOf } from "./light.ts";

/** What `Transitions.follow` gives: one bit for each of WCAG's definitions of a transition. */
export const TRANSITION = { general: 1, redLevel: 2, redHue: 4 } as const;

const LUMINANCE_STEP = 0.1;
const DARKER_BELOW = 0.8;
/** A colour is a saturated red from this R / (R + G + B). */
const RED_SHARE = 0.8;
/** WCAG 2.0 and 2.1 count a change of more than 20 in (R − G − B) × 320. */
const RED_STEP = 20 / 320;
/** WCAG 2.2 counts a move of more than this in the CIE 1976 UCS diagram. */
const HUE_STEP = 0.2;
/** A colour with no channel above this is black, which has no hue. Its bytes would give wild ones. */
const BLACK_BELOW = 0.01;
/** Pure red in the UCS diagram. */
const RED_U = 0.4507;
const RED_V = 0.5229;

/** Follows the colours of many places through time, and tells when each makes a transition that opposes its last. */
export class Transitions {
  readonly #luminance: Swings;
  readonly #redLevel: Swings;
  readonly #redHue: HueSwings;

  constructor(places: number) {
    this.#luminance = new Swings(places, LUMINANCE_STEP);
    this.#redLevel = new Swings(places, RED_STEP);
    this.#redHue = new HueSwings(places);
  }

  /** Takes a place's next colour, in linear light. */
  follow(place: number, red: number, green: number, blue: number): number {
    const luminance = luminanceOf(red, green, blue);
    const saturated = red > 0 && red >= RED_SHARE * (red + green + blue);
    let found = this.#luminance.turns(place, luminance, luminance < DARKER_BELOW) ? TRANSITION.general : 0;
    if (this.#redLevel.turns(place, Math.max(0, red - green - blue), saturated)) found |= TRANSITION.redLevel;
    if (red > BLACK_BELOW || green > BLACK_BELOW || blue > BLACK_BELOW) {
      const x = 0.4124 * red + 0.3576 * green + 0.1805 * blue;
      const z = 0.0193 * red + 0.1192 * green + 0.9505 * blue;
      const scale = 1 / (x + 15 * luminance + 3 * z);
      if (this.#redHue.turns(place, 4 * x * scale, 9 * luminance * scale, saturated)) found |= TRANSITION.redHue;
    }
    return found;
  }
}

/**
 * Finds the moves of a step or more between a quantity's peaks and valleys, however slowly they are made. At least one
 * end of a move must qualify, as by being dark enough.
 */
class Swings {
  readonly #step: number;
  readonly #directions: Int8Array;
  /** Four for each place, since its last turn: the lowest, the lowest that qualified, and the same of the highest, negated. */
  readonly #extremes: Float32Array;

  constructor(places: number, step: number) {
    this.#step = step;
    this.#directions = new Int8Array(places);
    this.#extremes = new Float32Array(places * 4).fill(Number.POSITIVE_INFINITY);
  }

  turns(place: number, value: number, qualifies: boolean): boolean {
    const direction = this.#directions[place] as number;
    const rose = direction <= 0 && this.#climbs(place * 4, value, qualifies);
    if (!rose && !(direction >= 0 && this.#climbs(place * 4 + 2, -value, qualifies))) return false;
    const next = rose ? place * 4 + 2 : place * 4;
    const start = rose ? -value : value;
    this.#directions[place] = rose ? 1 : -1;
    this.#extremes[next] = start;
    this.#extremes[next + 1] = qualifies ? start : Number.POSITIVE_INFINITY;
    return true;
  }

  /** Whether the value stands a step above the pair of lowest values at `at`, which it lowers if need be. */
  #climbs(at: number, value: number, qualifies: boolean): boolean {
    const extremes = this.#extremes;
    const lowest = extremes[at] as number;
    const lowestQualified = extremes[at + 1] as number;
    if (value < lowest) extremes[at] = value;
    if (qualifies && value < lowestQualified) extremes[at + 1] = value;
    return value - (qualifies ? lowest : lowestQualified) >= this.#step;
  }
}

/** Finds the moves in the UCS diagram to and from a saturated red. No two saturated reds are a step apart. */
class HueSwings {
  /** 1 after a move to red, and -1 after one away from it. */
  readonly #directions: Int8Array;
  /** Four for each place, since its last turn: u and v of the purest saturated red, then of the hue furthest from red. */
  readonly #ends: Float32Array;

  constructor(places: number) {
    this.#directions = new Int8Array(places);
    this.#ends = new Float32Array(places * 4).fill(Number.NaN);
  }

  turns(place: number, u: number, v: number, saturated: boolean): boolean {
    const ends = this.#ends;
    const own = saturated ? place * 4 : place * 4 + 2;
    const other = own ^ 2;
    const direction = saturated ? 1 : -1;
    const turned = this.#directions[place] !== direction && this.#distanceSquared(other, u, v) > HUE_STEP * HUE_STEP;
    if (turned) this.#directions[place] = direction;
    const fromRed = (u - RED_U) * (u - RED_U) + (v - RED_V) * (v - RED_V);
    // The comparison is false while the end is still NaN.
    const keepsEnd = !turned && (fromRed - this.#distanceSquared(own, RED_U, RED_V)) * direction >= 0;
    if (!keepsEnd) {
      ends[own] = u;
      ends[own + 1] = v;
    }
    return turned;
  }

  #distanceSquared(at: number, u: number, v: number): number {
    const across = (this.#ends[at] as number) - u;
    const up = (this.#ends[at + 1] as number) - v;
    return across * across + up * up;
  }
}
