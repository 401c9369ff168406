import type { Context } from "./context.ts";
import { type Reference, reachableAtOnce, referencesOf } from "./links.ts";
import { ALWAYS, type Span, STEPS_A_SECOND } from "./step-schedule.ts";

/** A span does not include its end, so its last time is taken to be this many seconds earlier. */
const HAIR = 1e-6;
/** A ref whose keys or signals go on for longer than this is taken to reach any time. */
const LONGEST_SAMPLED = 3600;

/** The times, first to last, at which a ref draws its target while it is itself drawn during a span. */
export function timesReached(ref: Context, { from, to }: Span): Span {
  const isSteady = ref.taps.every(
    ({ key, pipes }) => !(key in ref.module.params) || pipes.every((pipe) => pipe.driverKind === "setting"),
  );
  if (!isSteady && to - from > LONGEST_SAMPLED) return { from: 0, to: Number.POSITIVE_INFINITY };
  const first = ref.followedTime(from);
  const rate = ref.followedTime(from + 1) - first;
  const last = Number.isFinite(to) ? ref.followedTime(to - HAIR) : rate === 0 ? first : rate * to;
  let [least, most] = [Math.min(first, last), Math.max(first, last)];
  for (let tick = Math.ceil(from * STEPS_A_SECOND); !isSteady && tick < (to - HAIR) * STEPS_A_SECOND; tick++) {
    const time = ref.followedTime(tick / STEPS_A_SECOND);
    [least, most] = [Math.min(least, time), Math.max(most, time)];
  }
  return { from: least, to: most };
}

/** Finds the times at which contexts are drawn. It holds until the stream changes. */
export class ShownTimes {
  /** The refs that draw their targets at times of their own. */
  readonly retiming: readonly Reference[];
  private readonly reaches = new Map<Context, ReadonlySet<Context>>();
  private readonly known = new Map<Context, readonly Span[]>();

  /** `spansOf` gives the times at which the scene track shows any of some scenes, in order and without overlaps. */
  constructor(
    private readonly scenes: readonly Context[],
    private readonly spansOf: (scenes: readonly Context[]) => readonly Span[],
  ) {
    this.retiming = scenes.flatMap((scene) => [...scene.tree()].flatMap(referencesOf)).filter(({ retimes }) => retimes);
  }

  /** When a context is drawn at the timeline's own time. */
  inTime(context: Context): readonly Span[] {
    return this.spansOf(this.scenes.filter((scene) => this.draws(scene, context)));
  }

  isRetimed(context: Context): boolean {
    return this.retiming.some(({ target }) => this.draws(target, context));
  }

  /** When its simulation runs: at those times, and through all at which refs draw it. */
  during(context: Context): readonly Span[] {
    const known = this.known.get(context);
    if (known) return known;
    const own = this.inTime(context);
    // A cycle of refs, which is an error, ends here.
    this.known.set(context, own);
    const added = this.retiming.flatMap(({ holder, target, isListed }) => {
      if (!this.draws(target, context)) return [];
      const spans = this.during(holder);
      if (isListed) return spans.length > 0 ? ALWAYS : [];
      return spans.map((span) => withRunUp(timesReached(holder, span), span.from, own));
    });
    if (added.length > 0) this.known.set(context, union([...own, ...added]));
    return this.known.get(context) ?? own;
  }

  private draws(root: Context, context: Context): boolean {
    const reached = this.reaches.get(root) ?? reachableAtOnce(root);
    this.reaches.set(root, reached);
    // What has been spawned since is drawn when its spawner is.
    let declared = context;
    while (declared.spawnedRoot?.parent) declared = declared.spawnedRoot.parent;
    return reached.has(declared);
  }
}

/**
 * A simulation that a ref joins later than it starts has run meanwhile: from the ref's own start, or where the ref looks
 * back before that, from when it was last shown.
 */
function withRunUp({ from, to }: Span, refStart: number, own: readonly Span[]): Span {
  const lastShown = Math.min(own.findLast((span) => span.from <= from + HAIR)?.to ?? 0, from);
  return { from: from + HAIR >= refStart ? Math.min(Math.max(lastShown, refStart), from) : lastShown, to };
}

function union(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && span.from <= last.to) merged[merged.length - 1] = { from: last.from, to: Math.max(last.to, span.to) };
    else merged.push(span);
  }
  return merged;
}
