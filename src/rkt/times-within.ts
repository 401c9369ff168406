import type { Context } from "../module/context.ts";
import { reachableFrom } from "../module/links.ts";

/** Refs can fan out without end, and a frame that visits more than this is an error anyway. */
const MOST_VISITS = 20_000;

/** Calls `visit` for each context that drawing `root` at a time may draw, with its own time. False skips what it holds. */
export function walkInTime(root: Context, time: number, visit: (context: Context, time: number) => boolean): void {
  const entered = new Set<Context>();
  let visits = 0;
  const enter = (context: Context, seconds: number): void => {
    if (entered.has(context) || visits > MOST_VISITS || !visit(context, seconds)) return;
    visits++;
    entered.add(context);
    for (const child of context.children) enter(child, seconds);
    const target = context.link && context.find(context.link);
    if (target) enter(target, context.retimes ? context.followedTime(seconds) : seconds);
    entered.delete(context);
  };
  enter(root, time);
}

/** The times at which drawing `root` at a time may draw another context. */
export function timesWithin(root: Context, time: number, wanted: Context): number[] {
  if (!reachableFrom(root).has(wanted)) return [];
  const times = new Set<number>();
  walkInTime(root, time, (context, seconds) => {
    if (context === wanted) times.add(seconds);
    return true;
  });
  return [...times];
}
