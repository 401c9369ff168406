import { MARKERS, markerAt } from "../../../rocket/key-change.ts";
import { MAX_ROW } from "../../../rocket/limits.ts";
import type { KeyType } from "../../../rocket/track.ts";
import { moveTempo } from "../../rkt/move-tempo.ts";
import { SCENE_TRACK } from "../../rkt/track-name.ts";
import { counted } from "../../support/counted.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import type { Draft } from "./draft.ts";
import { CURVES, type EditResult, type KeyEdit } from "./edit.ts";

type Of<Type> = KeyEdit & { readonly type: Type };

export function setKey(draft: Draft, { track, row, value, curve }: Of<"key">): EditResult {
  draft.checkTrack(track);
  const usual = draft.keyAt(track, row)?.type ?? (track === SCENE_TRACK ? 0 : 1);
  draft.setKey(track, { row, value, type: curve === undefined ? usual : (CURVES.indexOf(curve) as KeyType) });
  return { message: `Keyed ${track} at row ${row}.` };
}

export function removeKey(draft: Draft, { track, row }: Of<"unkey">): EditResult {
  draft.checkTrack(track);
  if (!draft.keyAt(track, row)) throw new InputError(`${quoted(track)} has no key at row ${row}.`);
  draft.removeKey(track, row);
  return { message: `Removed the key of ${track} at row ${row}.` };
}

export function clearKeys(draft: Draft, { track, from, to }: Of<"clear">): EditResult {
  draft.checkTrack(track);
  if (to < from) throw new InputError(`clear: "to" must not be before "from", which is row ${from}.`);
  const keys = from === to ? [draft.keyAt(track, from) ?? []].flat() : draft.keysIn(track, from, to);
  for (const { row } of keys) draft.removeKey(track, row);
  return { message: `Removed ${counted(keys.length, "key")} of ${track}.` };
}

/** Keys in removed rows close up on the cut, where the last one wins, so a scene that began in them still shows. */
export function moveRows(draft: Draft, { type, row, rows }: Of<"insert-rows" | "remove-rows">): EditResult {
  const distance = type === "insert-rows" ? rows : -rows;
  const moved = (from: number): number => (from < row ? from : checkedRow(Math.max(row, from + distance)));
  const bpm = draft.text.file === undefined ? undefined : moveTempo(draft.settingOf("bpm"), moved);
  if (bpm !== undefined) draft.setSetting("bpm", bpm);
  for (const track of draft.trackNames) {
    const keys = draft.keysIn(track, row);
    for (const key of keys) draft.removeKey(track, key.row);
    for (const key of keys) draft.setKey(track, { ...key, row: moved(key.row) });
  }
  return { message: `${distance > 0 ? "Inserted" : "Removed"} ${counted(rows, "row")} at row ${row}.` };
}

export function setMarker(draft: Draft, { type, row }: Of<"mark" | "unmark">): EditResult {
  if (type === "mark") draft.setKey(MARKERS, markerAt(row));
  else if (draft.keyAt(MARKERS, row)) draft.removeKey(MARKERS, row);
  else throw new InputError(`there is no marker at row ${row}.`);
  return { message: `${type === "mark" ? "Marked" : "Unmarked"} row ${row}.` };
}

export function checkedRow(row: number): number {
  if (row <= MAX_ROW) return row;
  throw new InputError(`a key would be past the last row, ${MAX_ROW}. Give fewer rows.`);
}
