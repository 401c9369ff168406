import { InputError } from "../support/errors.ts";

/** Frames a second, as an exact fraction in lowest terms. */
export interface FrameRate {
  readonly numerator: number;
  readonly denominator: number;
}

/** Part `index` of `count`, numbered from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Consecutive frames. Frame i of the timeline is at i/fps. */
export interface FrameRange {
  readonly first: number;
  readonly count: number;
}

export interface FramePlan extends FrameRange {
  readonly fps: FrameRate;
  readonly shard: Shard | undefined;
  /** The frames of all shards together. */
  readonly whole: FrameRange;
  /** The time on the timeline of this plan's frame k, from 0. It does not depend on how the frames are sharded. */
  timeOf(k: number): number;
}

export interface FrameRequest {
  readonly fps: FrameRate;
  readonly from: number;
  readonly to: number;
  /** One frame at exactly this time, in place of `from` and `to`. */
  readonly at?: number | undefined;
  readonly shard?: Shard | undefined;
}

const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)`;
const MAX_FPS = 1000;
const NTSC_RATES: Readonly<Record<string, number>> = { 23.976: 24, 23.98: 24, 29.97: 30, 59.94: 60, 119.88: 120 };
/** A time this close to a frame (in frames) is on it: row times and decimals are off by rounding alone. */
export const ON_FRAME = 1e-6;

/** Reads seconds (`12.5`), `m:ss` or a row (`r256`). */
export function parseTime(text: string, secondsAtRow: (row: number) => number): number {
  const row = new RegExp(`^r(${DECIMAL})$`, "i").exec(text.trim());
  const clock = /^(\d+):([0-5]\d(?:\.\d+)?)$/.exec(text.trim());
  let seconds = Number.NaN;
  if (row) seconds = secondsAtRow(Number(row[1]));
  else if (clock) seconds = Number(clock[1]) * 60 + Number(clock[2]);
  else if (new RegExp(`^${DECIMAL}$`).test(text.trim())) seconds = Number(text);
  if (Number.isFinite(seconds)) return seconds;
  throw new InputError(`"${text}" is not a time. Give seconds (12.5), minutes and seconds (1:05) or a row (r256).`);
}

/** Reads `60`, `12.5` or `30000/1001`. 23.976, 29.97 and 59.94 mean the exact NTSC rates. */
export function parseFrameRate(text: string): FrameRate {
  const fraction = /^(\d{1,9})\/(\d{1,9})$/.exec(text.trim());
  let [numerator, denominator] = [Number(fraction?.[1]), Number(fraction?.[2])];
  if (/^\d+(\.\d{1,6})?$/.test(text.trim())) {
    const ntsc = NTSC_RATES[Number(text)];
    [numerator, denominator] = ntsc ? [ntsc * 1000, 1001] : [Math.round(Number(text) * 1e6), 1e6];
  }
  if (!(numerator > 0 && numerator / denominator <= MAX_FPS)) {
    throw new InputError(
      `"${text}" is not a frame rate. Give a number above 0 and up to ${MAX_FPS}, such as 60, 29.97 or 30000/1001.`,
    );
  }
  const divisor = greatestCommonDivisor(numerator, denominator);
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

export function formatFrameRate({ numerator, denominator }: FrameRate): string {
  return denominator === 1 ? `${numerator}` : `${numerator}/${denominator}`;
}

/** Reads `I/N`: `1/4` is the first quarter. */
export function parseShard(text: string): Shard {
  const match = /^(\d{1,6})\/(\d{1,6})$/.exec(text.trim());
  const [index, count] = [Number(match?.[1]), Number(match?.[2])];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`"${text}" is not a shard. Give I/N with I from 1 to N: 1/4 is the first quarter.`);
}

/** The time of a frame of the timeline, which is also how long that many frames last. */
export function secondsAtFrame(frame: number, fps: FrameRate): number {
  return (frame * fps.denominator) / fps.numerator;
}

/** A shard's frames. The shards of a range cover it once, in order, and differ in length by one frame at most. */
export function rangeOfShard(whole: FrameRange, shard: Shard): FrameRange {
  const start = Math.floor((whole.count * (shard.index - 1)) / shard.count);
  const end = Math.floor((whole.count * shard.index) / shard.count);
  return { first: whole.first + start, count: end - start };
}

/** Chooses the frames with from ≤ t < to. A plan always has at least one frame. */
export function planFrames({ fps, from, to, at, shard }: FrameRequest): FramePlan {
  const inFrames = (seconds: number): number => (seconds * fps.numerator) / fps.denominator;
  if (at !== undefined) {
    if (shard) throw new InputError("--at draws one frame, which cannot be split. Leave out --shard or --at.");
    const whole = { first: Math.floor(inFrames(at) + ON_FRAME), count: 1 };
    return { ...whole, fps, shard, whole, timeOf: () => at };
  }

  const firstFrom = (seconds: number): number => Math.max(0, Math.ceil(inFrames(seconds) - ON_FRAME));
  const whole = { first: firstFrom(from), count: firstFrom(to) - firstFrom(from) };
  if (!(whole.count > 0)) {
    throw new InputError(
      `There is no frame from ${from} s to ${to} s at ${formatFrameRate(fps)} fps. Give a later --to, or --at for one frame.`,
    );
  }
  if (!Number.isSafeInteger(firstFrom(to) * fps.denominator)) {
    throw new InputError(`${to} s is too far along the timeline to count frames to. Give an earlier --to.`);
  }
  if (shard && shard.count > whole.count) {
    throw new InputError(
      `${whole.count} frames cannot fill ${shard.count} shards. Use ${whole.count} shards or fewer.`,
    );
  }
  const range = shard ? rangeOfShard(whole, shard) : whole;
  return { ...range, fps, shard, whole, timeOf: (k) => secondsAtFrame(range.first + k, fps) };
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
