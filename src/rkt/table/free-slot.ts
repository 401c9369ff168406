import { InputError } from "../../support/errors.ts";
import { END_SCENE } from "../rkt-settings.ts";
import type { Sequencer } from "../sequencer.ts";

/**
 * The slot for a new scene: the first after the last. It passes over a slot whose tracks have keys, and one that was
 * `vacated` while the scene track or a ref still points at it. A slot that never held a scene is taken even then,
 * since the author has keyed the scene before adding it.
 */
export function freeSlot(
  sequencer: Sequencer,
  used: ReadonlyMap<number, unknown>,
  vacated: ReadonlySet<number>,
): number {
  const keyed = [...sequencer.tracks].filter((track) => track.size > 0);
  const taken = new Set(keyed.map(({ name }) => Number(/^\/scenes\/\[(\d+)\]\//.exec(name)?.[1])));
  const linked = [...sequencer.stream.contexts.values()].flatMap(({ link }) => {
    if (!link) return [];
    return [Number("scene" in link ? link.scene : /\/scenes\/\[(\d+)\]\//.exec(link.path)?.[1])];
  });
  for (const slot of [...sequencer.spans.map((span) => span.slot), ...linked]) if (vacated.has(slot)) taken.add(slot);
  const first = Math.max(-1, ...used.keys()) + 1;
  for (let step = 0; step < END_SCENE; step++) {
    const slot = (first + step) % END_SCENE;
    if (!taken.has(slot) && !used.has(slot)) return slot;
  }
  throw new InputError("every slot is in use. Replace a scene.");
}
