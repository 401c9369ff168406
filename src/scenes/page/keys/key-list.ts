import { CURVES, type KeyEdit, type KeyEntry } from "../../protocol.ts";

/** A track's keys, by row. A list is never changed, so a new list is what says that the track has changed. */
export type Keys = readonly KeyEntry[];

/** The new keys of some tracks, by name. */
export type KeyChanges = ReadonlyMap<string, Keys>;

export const NO_KEYS: Keys = [];

/** The index of the first key at or after a row, or the length of the list. */
export function indexFrom(keys: Keys, row: number): number {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((keys[middle] as KeyEntry)[0] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function keyAt(keys: Keys, row: number): KeyEntry | undefined {
  const key = keys[indexFrom(keys, row)];
  return key?.[0] === row ? key : undefined;
}

/** The nearest key strictly before (-1) or after (1) a row, which may be fractional. */
export function keyBeside(keys: Keys, row: number, direction: number): KeyEntry | undefined {
  return direction < 0 ? keys[indexFrom(keys, row) - 1] : keys[indexFrom(keys, Math.floor(row) + 1)];
}

/** The keys in the rows `from` to `to`, both included. */
export function keysWithin(keys: Keys, from: number, to: number): Keys {
  return keys.slice(indexFrom(keys, from), indexFrom(keys, Math.floor(to) + 1));
}

/** The value at a row on the way from one key to the next. */
export function valueBetween([from, start, type]: KeyEntry, [to, end]: KeyEntry, row: number): number {
  const t = (row - from) / (to - from);
  return type === 0 ? start : start + (end - start) * (type === 1 ? t : type === 2 ? t * t * (3 - 2 * t) : t * t);
}

/** Undefined where there are no keys. */
export function valueAt(keys: Keys, row: number): number | undefined {
  const index = indexFrom(keys, Math.floor(row) + 1);
  const [key, next] = [keys[index - 1], keys[index]];
  return key && next ? valueBetween(key, next, row) : (key ?? next)?.[1];
}

/** Merges keys that are in order. Of two on one row, the later added one stays. */
export function withKeys(keys: Keys, added: Keys): Keys {
  const merged: KeyEntry[] = [];
  let index = 0;
  for (const key of added) {
    for (let old = keys[index]; old && old[0] <= key[0]; old = keys[++index]) merged.push(old);
    if (merged.at(-1)?.[0] === key[0]) merged.pop();
    merged.push(key);
  }
  return merged.concat(keys.slice(index));
}

/** Puts `added` in the place of whatever is in the rows `from` to `to`, both included. */
export function withRange(keys: Keys, from: number, to: number, added: Keys): Keys {
  return withKeys(keys.slice(0, indexFrom(keys, from)).concat(keys.slice(indexFrom(keys, to + 1))), added);
}

/** The edits that make one list into another. Removals come last, so that no first part of them loses a moved key. */
export function editsBetween(track: string, before: Keys, after: Keys): KeyEdit[] {
  if (before === after) return [];
  const added: KeyEdit[] = [];
  const cleared: KeyEdit[] = [];
  let index = 0;
  const clearBefore = (row: number): void => {
    const first = before[index];
    if (!first || first[0] >= row) return;
    index = indexFrom(before, row);
    cleared.push({ type: "clear", track, from: first[0], to: (before[index - 1] as KeyEntry)[0] });
  };
  for (const [row, value, type] of after) {
    clearBefore(row);
    const old = before[index]?.[0] === row ? before[index++] : undefined;
    if (old?.[2] === type && Math.fround(old[1]) === Math.fround(value)) continue;
    added.push({ type: "key", track, row, value, curve: CURVES[type] });
  }
  clearBefore(Number.POSITIVE_INFINITY);
  return added.concat(cleared);
}
