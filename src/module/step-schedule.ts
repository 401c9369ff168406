export const STEPS_A_SECOND = 60;
/** A time that is meant to fall on a step may be a hair early. This margin makes it count as that step. */
const ROUNDING = 1e-6;

/** A stretch of the timeline in seconds, from `from` up to `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export const ALWAYS: readonly Span[] = [{ from: 0, to: Number.POSITIVE_INFINITY }];

/** Maps a simulation's steps to the timeline: it takes one for each 60th of a second in which it is shown. */
export class StepSchedule {
  /** The spans in which it is shown, in 60ths of a second. */
  private readonly spans: readonly Span[];

  /** `shown` is in order and without overlaps. */
  constructor(
    shown: readonly Span[],
    start: number,
    private readonly warmup: number,
  ) {
    const tickAt = (seconds: number): number => Math.ceil(Math.max(seconds, start) * STEPS_A_SECOND - ROUNDING);
    this.spans = shown
      .map(({ from, to }) => ({ from: tickAt(from), to: tickAt(to) }))
      .filter(({ from, to }) => to > from);
  }

  /** Whether both take every step at the same time. */
  equals({ spans }: StepSchedule): boolean {
    const same = ({ from, to }: Span, index: number): boolean => from === spans[index]?.from && to === spans[index]?.to;
    return this.spans.length === spans.length && this.spans.every(same);
  }

  /** How many steps have been taken by a time. */
  stepsAt(seconds: number): number {
    const tick = Math.floor(seconds * STEPS_A_SECOND + ROUNDING);
    let steps = this.warmup;
    for (const { from, to } of this.spans) steps += Math.max(0, Math.min(tick, to) - from);
    return steps;
  }

  /** The time at which a step samples its taps. */
  timeOf(step: number): number {
    let rest = Math.max(0, step - this.warmup);
    let tick = 0;
    for (const { from, to } of this.spans) {
      tick = Math.min(from + rest, to);
      if (tick < to) break;
      rest -= to - from;
    }
    return tick / STEPS_A_SECOND;
  }
}
