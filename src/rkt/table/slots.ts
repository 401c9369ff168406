import { filesOf, type Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { resolveScene } from "../demo/demo.ts";
import { MAXIMUM_SCENES } from "../rkt-settings.ts";
import type { Sequencer } from "../sequencer.ts";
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

  get files(): Set<string> {
    return new Set([...this.setups.values()].flatMap(filesOf));
  }

  at(slot: number): Setup {
    const setup = this.setups.get(slot);
    if (setup) return setup;
    throw new InputError(`there is no scene ${slot}. The scenes are: ${[...this.setups.keys()].join(", ") || "none"}.`);
  }

  /** Checks settings for a slot, beside the other scenes. */
  resolve(slot: number, text: string | undefined): Setup | undefined {
    if (text === undefined) return undefined;
    if (!this.setups.has(slot) && this.setups.size >= MAXIMUM_SCENES) {
      throw new InputError(`the limit is ${MAXIMUM_SCENES} scenes. Remove one first.`);
    }
    const setup = resolveScene(text, slot, this.sequencer.stage.catalog);
    const twin = [...this.setups].find(([at, { label }]) => at !== slot && label && label === setup.label);
    if (twin) throw new InputError(`scene ${twin[0]} has the label ${quoted(setup.label ?? "")} too. Rename one.`);
    return setup;
  }

  /** As `setAll`, for one slot. Undefined empties it. */
  set(slot: number, text: string | undefined, setup: Setup | undefined): string[] {
    return this.setAll(withSlot(this.texts, slot, text), withSlot(this.setups, slot, setup));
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

function withSlot<Value>(map: ReadonlyMap<number, Value>, slot: number, value: Value | undefined): Map<number, Value> {
  const copy = new Map(map);
  if (value === undefined) copy.delete(slot);
  else copy.set(slot, value);
  return copy;
}
