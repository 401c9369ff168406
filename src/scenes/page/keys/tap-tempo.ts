/** After a longer wait, a tap starts a new count. */
const PAUSE_MILLISECONDS = 2000;

/** Finds a tempo from the times of taps on the beat. */
export class TapTempo {
  private times: number[] = [];

  get count(): number {
    return this.times.length;
  }

  /** The beats a minute so far, from the second tap on. */
  tap(milliseconds: number): number | undefined {
    if (milliseconds - (this.times.at(-1) ?? milliseconds) > PAUSE_MILLISECONDS) this.times = [];
    this.times.push(milliseconds);
    // The slope of the best line through all the taps, which one early or late tap hardly moves.
    const middle = (this.count - 1) / 2;
    const rise = this.times.reduce((sum, time, index) => sum + (index - middle) * (time - milliseconds), 0);
    const run = this.times.reduce((sum, _, index) => sum + (index - middle) ** 2, 0);
    return rise > 0 ? Math.round((600_000 * run) / rise) / 10 : undefined;
  }
}
