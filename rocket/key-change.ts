import { type Key, sameKey, type Track } from "./track.ts";
import { decodeTrackFile, encodeTrackFile } from "./track-file.ts";

/** Keys that leave a track, and keys that enter it. Both lists ascend by row, and an altered key is in both. */
export interface KeyChange {
  readonly track: string;
  readonly removed: readonly Key[];
  readonly added: readonly Key[];
}

/** Bookmarks are changed as the keys of a track with this name, which no real track can have. */
export const MARKERS = "";
/** So are a document's loop marks. */
export const LOOP_MARKS = "\0loop marks";
/** Each kind of mark: the name that it is changed by, and where a document has it. */
export const MARKS = [
  [MARKERS, "bookmarks"],
  [LOOP_MARKS, "loopmarks"],
] as const;
export const MARK_NAMES: readonly string[] = MARKS.map(([name]) => name);

/** Past this many keys, sorting the whole track once is quicker than moving its keys for each. */
const FEW_KEYS = 64;

export function isMarks(name: string): boolean {
  return MARK_NAMES.includes(name);
}

export function markerAt(row: number): Key {
  return { row, value: 0, type: 0 };
}

/** The smallest change that turns one list of keys into another. */
export function changeBetween(track: string, before: readonly Key[], after: readonly Key[]): KeyChange {
  return { track, removed: keysNotIn(before, after), added: keysNotIn(after, before) };
}

function keysNotIn(keys: readonly Key[], others: readonly Key[]): Key[] {
  let index = 0;
  return keys.filter((key) => {
    while ((others[index]?.row ?? key.row) < key.row) index++;
    return !sameKey(key, others[index]);
  });
}

export function changesNothing({ removed, added }: KeyChange): boolean {
  return removed.length + added.length === 0;
}

/** Making a change a second time does nothing more. */
export function applyKeyChange(track: Track, { removed, added }: KeyChange): void {
  const rows = new Set(removed.map(({ row }) => row));
  for (const { row } of added) rows.delete(row);
  if (rows.size + added.length > FEW_KEYS) {
    track.replace([...track.keys().filter(({ row }) => !rows.has(row)), ...added]);
    return;
  }
  for (const row of rows) track.delete(row);
  for (const key of added) track.set(key);
}

/** Whether a track is as a change leaves it, in the rows that the change concerns. */
export function showsChange(track: Track, { removed, added }: KeyChange): boolean {
  const filled = new Set(added.map(({ row }) => row));
  return (
    added.every((key) => sameKey(key, track.keyAt(key.row))) &&
    removed.every(({ row }) => filled.has(row) || !track.keyAt(row))
  );
}

/** Keys as text for JSON, whose numbers lack NaN, the infinities and -0. */
export function packKeys(keys: readonly Key[]): string {
  return Buffer.from(encodeTrackFile(keys)).toString("base64");
}

export function unpackKeys(text: string): Key[] {
  return decodeTrackFile(Buffer.from(text, "base64"));
}

export type PackedChange = readonly [track: string, removed: string, added: string];

export function packChange({ track, removed, added }: KeyChange): PackedChange {
  return [track, packKeys(removed), packKeys(added)];
}

export function unpackChange([track, removed, added]: PackedChange): KeyChange {
  return { track: String(track), removed: unpackKeys(removed), added: unpackKeys(added) };
}
