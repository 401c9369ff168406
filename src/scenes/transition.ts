import { SCENE_TRACK, trackNameOf } from "../rkt/track-name.ts";
import { printText } from "../settings/print.ts";
import { InputError } from "../support/errors.ts";
import type { Command, Result } from "./protocol.ts";
import type { ScenesHost } from "./scenes-host.ts";

/** Adds a mixer of two refs, and says how to key it: tapline cannot put keys into an editor. */
export function addTransition(
  { table, sequencer }: ScenesHost,
  { from, to, style = "blend" }: Extract<Command, { type: "transition" }>,
): Result {
  const refTo = (slot: number): string => {
    const setup = table.scenes.get(slot);
    if (!setup) throw new InputError(`There is no scene ${slot}. A transition needs two scenes that exist.`);
    return `ref(scene=${printText(setup.label ?? String(slot))})`;
  };
  if (from === to) throw new InputError("A transition needs two different scenes.");
  const edit = table.add(`mixer(style=${printText(style)}, a_module=${refTo(from)}, b_module=${refTo(to)})`);
  const position = trackNameOf(`${sequencer.scenes.get(edit.slot ?? -1)?.lineage.keys}/T`);
  return {
    ...edit,
    message: `Added scene ${edit.slot}, a transition from scene ${from} to scene ${to}.`,
    tracksToKey: [
      { track: SCENE_TRACK, advice: `${edit.slot} where it starts and ${to} where it ends` },
      { track: position, advice: "0, linear, where it starts and 1 where it ends" },
    ],
  };
}
