import { randomInt } from "node:crypto";
import { printSeed } from "../../rkt/demo/seed.ts";
import { tracksOfCopy, withoutRecords } from "../../rkt/follow/copy-scene.ts";
import type { Answers } from "../../rkt/follow/questions.ts";
import { END_SCENE } from "../../rkt/rkt-settings.ts";
import { freeSlot } from "../../rkt/table/free-slot.ts";
import { copyOf, rerolled } from "../../rkt/table/scene-variants.ts";
import { printSetup } from "../../settings/print.ts";
import { randomSetup } from "../../settings/randomize.ts";
import { InputError } from "../../support/errors.ts";
import type { Draft } from "./draft.ts";
import type { EditResult } from "./edit.ts";
import { setAndFollow } from "./follow-scene.ts";

/** A scene is no longer as the client saw it. */
export class ConflictError extends InputError {}

/** A scene, and the settings that the client last saw it with. */
interface Target {
  readonly slot: number;
  readonly expected?: string | undefined;
}

export function addScene(draft: Draft, { settings }: { readonly settings: string }): EditResult & { slot: number } {
  const slot = freeSlot(draft.sequencer, draft.scenes, draft.text.slots.vacated);
  setAndFollow(draft, slot, settings, { byPlace: true });
  return { slot, message: `Added scene ${slot}.` };
}

/** An empty slot is filled. With `byPlace`, no module is taken to have moved. */
export function setScene(
  draft: Draft,
  { slot, expected, settings, answers }: Target & { readonly settings: string; readonly answers?: Answers },
  byPlace = false,
): EditResult {
  if (!Number.isInteger(slot) || slot < 0 || slot >= END_SCENE) {
    throw new InputError(`${slot} is not a scene number from 0 to ${END_SCENE - 1}.`);
  }
  checkExpected(draft, { slot, expected });
  setAndFollow(draft, slot, settings, { answers, byPlace });
  return { slot, message: `Replaced scene ${slot}.` };
}

export function removeScene(draft: Draft, { slot, expected }: Target): EditResult {
  draft.sceneAt(slot);
  checkExpected(draft, { slot, expected });
  draft.setScene(slot, undefined);
  return { slot, message: `Removed scene ${slot}.` };
}

export function duplicateScene(draft: Draft, { slot: original }: Target): EditResult {
  const scene = draft.sceneAt(original);
  // The keys that a removed scene left under a label must not mix with the copy's.
  const labels = [...draft.scenes.values(), ...draft.trackNames.map((name) => ({ label: sceneLabelIn(name) }))];
  const { slot } = addScene(draft, { settings: copyOf(withoutRecords(scene), labels) });
  for (const [track, copy] of tracksOfCopy(draft.currentTracks(), [original, scene], [slot, draft.sceneAt(slot)])) {
    for (const key of track.keys()) draft.setKey(copy, key);
  }
  return { slot, message: `Copied scene ${original} to scene ${slot}.` };
}

/** The label that a track's name starts from, without the escapes that it has in a path. */
function sceneLabelIn(track: string): string | undefined {
  const segment = track.split("/")[2];
  return segment?.replace(/%([\dA-F]{2})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gives a scene new random settings, or with no slot, adds a random scene. */
export function randomizeScene(draft: Draft, edit: Partial<Target> & { readonly seed?: number }): EditResult {
  const { slot: at, expected, seed = randomInt(2 ** 32) } = edit;
  if (seed >>> 0 !== seed) throw new InputError(`${seed} is not a seed. Give a whole number from 0 to 0xffffffff.`);
  const { catalog } = draft.text.production;
  const { slot } =
    at === undefined
      ? addScene(draft, { settings: printSetup(randomSetup(catalog, seed)) })
      : setScene(draft, { slot: at, expected, settings: rerolled(draft.sceneAt(at), at, catalog, seed) }, true);
  return { slot, seed, message: `Randomized scene ${slot} with seed ${printSeed(seed)}.` };
}

function checkExpected(draft: Draft, { slot, expected }: Target): void {
  if (expected === undefined || printSetup(draft.sceneAt(slot)) === expected) return;
  throw new ConflictError(`Scene ${slot} was changed elsewhere, so this edit was not made. Look at it again.`);
}
