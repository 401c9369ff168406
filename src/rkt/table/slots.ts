import type { Catalog } from "../../settings/param-types.ts";
import type { Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { resolveScene } from "../resolve-scene.ts";
import { MAXIMUM_SCENES } from "../rkt-settings.ts";
import type { Sequencer } from "../sequencer.ts";
import type { FileChange } from "./demo-store.ts";
import { isSameSetup } from "./same-setup.ts";

/** Whether a scene must be made again although its settings are the same. */
export type Stale = (setup: Setup) => boolean;

/** What each slot holds, as it was written and resolved, kept in step with the sequencer. */
export class Slots {
  setups: ReadonlyMap<number, Setup> = new Map();
  texts: ReadonlyMap<number, string> = new Map();
  /** The slots that have lost a scene. */
  readonly vacated = new Set<number>();

  constructor(private readonly sequencer: Sequencer) {}

  /** The scenes' settings with other modules. Throws where they do not fit them. */
  resolveAll(catalog: Catalog): Map<number, Setup> {
    return new Map([...this.texts].map(([slot, text]) => [slot, resolveScene(text, slot, catalog)]));
  }

  /** What the slots would hold with some of them set or emptied. Throws where those scenes cannot be together. */
  after(changes: FileChange["scenes"], catalog: Catalog): Pick<Slots, "texts" | "setups"> {
    const [texts, setups] = [new Map(this.texts), new Map(this.setups)];
    for (const { name: slot } of changes) for (const map of [texts, setups]) map.delete(slot);
    for (const { name: slot, after: text } of changes) {
      if (text === undefined) continue;
      if (setups.size >= MAXIMUM_SCENES)
        throw new InputError(`the limit is ${MAXIMUM_SCENES} scenes. Remove one first.`);
      const setup = resolveScene(text, slot, catalog);
      const twin = setup.label && [...setups].find(([, { label }]) => label === setup.label);
      if (twin) throw new InputError(`scene ${twin[0]} has the label ${quoted(setup.label ?? "")} too. Rename one.`);
      texts.set(slot, text);
      setups.set(slot, setup);
    }
    return { texts, setups };
  }

  /** Shows exactly these scenes, and gives the keyed tracks that this leaves without a tap. */
  setAll(texts: ReadonlyMap<number, string>, setups: ReadonlyMap<number, Setup>, stale?: Stale): string[] {
    const { sequencer } = this;
    const before = sequencer.trackNames();
    const kept = [...setups].map(([slot, setup]): [number, Setup] => {
      const old = this.setups.get(slot);
      return [slot, old && !stale?.(old) && isSameSetup(old, setup) ? old : setup];
    });
    for (const slot of this.setups.keys()) if (!setups.has(slot)) this.vacated.add(slot);
    this.setups = new Map(kept.sort(([a], [b]) => a - b));
    this.texts = new Map([...texts].sort(([a], [b]) => a - b));
    sequencer.setScenes(this.setups);
    if (sequencer.pinned !== undefined && !setups.has(sequencer.pinned)) sequencer.pinned = undefined;
    const after = new Set(sequencer.trackNames());
    return before.filter((name) => !after.has(name) && sequencer.tracks.get(name).size > 0);
  }
}
