import type { Context } from "../../module/context.ts";
import { reachableAtOnce } from "../../module/links.ts";
import { timesReached } from "../../module/shown-times.ts";
import type { Sequencer } from "../../rkt/sequencer.ts";
import type { Replay } from "../protocol.ts";

/** `from` and `to` are in the order in which they are played, so a reversed scene has the later one first. */
export function describeReplays(sequencer: Sequencer): Replay[] {
  const { scenes, spans, shownTimes } = sequencer;
  const slots = new Map([...scenes].map(([slot, scene]) => [scene, slot]));
  const slotOf = (context: Context): number => (context.parent ? slotOf(context.parent) : (slots.get(context) ?? -1));
  const rounded = (seconds: number): number | undefined =>
    Number.isFinite(seconds) ? Number(seconds.toFixed(3)) : undefined;
  const refs = shownTimes.retiming.filter(({ isListed }) => !isListed);
  return (refs.length > 0 ? spans : []).flatMap((span) => {
    const scene = scenes.get(span.slot);
    const drawn = scene && reachableAtOnce(scene);
    const [at, until] = [sequencer.secondsAt(span.from), sequencer.secondsAt(span.to)];
    return refs
      .filter(({ holder }) => drawn?.has(holder))
      .map(({ holder, target }) => {
        const reached = timesReached(holder, { from: at, to: until });
        const isReversed = reached.to - holder.followedTime(at) < 1e-3;
        const [from, to] = isReversed ? [reached.to, reached.from] : [reached.from, reached.to];
        return { at, path: holder.path, slot: slotOf(target), from: rounded(from) ?? 0, to: rounded(to) };
      });
  });
}
