import type { Context } from "./context.ts";

/** Milliseconds spent on each context itself, by path: its recording, its steps and its share of the threads. */
export class Profile {
  readonly milliseconds = new Map<string, number>();
  private current: Context | undefined;
  private since = 0;

  add(owner: unknown, milliseconds: number): void {
    const path = (owner as Context | undefined)?.path;
    if (path !== undefined) this.milliseconds.set(path, (this.milliseconds.get(path) ?? 0) + milliseconds);
  }

  /** Adds the time since the last switch to the context that was recording. */
  switchTo(context: Context | undefined): void {
    const now = performance.now();
    this.add(this.current, now - this.since);
    this.current = context;
    this.since = now;
  }

  /** The time of a context and all within it. */
  totalUnder(path: string): number {
    let total = 0;
    for (const [other, time] of this.milliseconds) if (other === path || other.startsWith(`${path}/`)) total += time;
    return total;
  }
}
