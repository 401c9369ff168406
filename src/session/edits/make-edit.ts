import { configure } from "./configure.ts";
import type { Draft } from "./draft.ts";
import type { Edit, EditResult } from "./edit.ts";
import { clearKeys, moveRows, removeKey, setKey, setMarker } from "./key-edits.ts";
import { addScene, duplicateScene, randomizeScene, removeScene, setScene } from "./scene-edits.ts";
import { addTransition } from "./transition.ts";

type Maker<Type> = (draft: Draft, edit: Edit & { readonly type: Type }) => EditResult;

/** Edits of the timeline alone. They work even while the demo file is broken. */
const KEY_EDITS = {
  key: setKey,
  unkey: removeKey,
  clear: clearKeys,
  "insert-rows": moveRows,
  "remove-rows": moveRows,
  mark: setMarker,
  unmark: setMarker,
};

const MAKERS: { readonly [Type in Edit["type"]]: Maker<Type> } = {
  ...KEY_EDITS,
  add: addScene,
  set: setScene,
  remove: removeScene,
  duplicate: duplicateScene,
  randomize: randomizeScene,
  transition: addTransition,
  configure,
};

/** Rows that move take the tempo's changes along, and those are in the demo file, as its setting `bpm`. */
export function needsDemoFile({ type }: Edit, bpm: string | undefined): boolean {
  const movesTempo = (type === "insert-rows" || type === "remove-rows") && bpm?.includes(":") === true;
  return movesTempo || !Object.hasOwn(KEY_EDITS, type);
}

/** Makes an edit in a draft, or throws an InputError that says why it cannot be made. */
export function makeEdit(draft: Draft, edit: Edit): EditResult {
  return (MAKERS[edit.type] as Maker<Edit["type"]>)(draft, edit);
}
