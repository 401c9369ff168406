import type { KeyEntry } from "../../protocol.ts";
import { type KeyChanges, type Keys, withKeys, withRange } from "./key-list.ts";

/** The rows of the selected keys, by track. It holds no empty set. */
export type Selection = ReadonlyMap<string, ReadonlySet<number>>;

/** What an edit does: the tracks' new keys, and what is selected afterwards. */
export interface Outcome {
  readonly changes: KeyChanges;
  readonly selection: Selection;
}

export interface RowRange {
  readonly from: number;
  readonly to: number;
}

export type KeysOf = (track: string) => Keys;

export const NOTHING: Selection = new Map();

export function selectionOf(keys: Iterable<readonly [track: string, keys: Keys]>): Selection {
  const selection = new Map<string, Set<number>>();
  for (const [track, some] of keys) if (some.length > 0) selection.set(track, new Set(some.map(([row]) => row)));
  return selection;
}

export function selectedKeys(selection: Selection, keysOf: KeysOf): Map<string, Keys> {
  return new Map(Array.from(selection, ([track, rows]) => [track, keysOf(track).filter(([row]) => rows.has(row))]));
}

export function sizeOf(selection: Selection): number {
  return [...selection.values()].reduce((sum, rows) => sum + rows.size, 0);
}

/** The first and last selected row. */
export function extentOf(selection: Selection): RowRange | undefined {
  let [from, to] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const rows of selection.values()) {
    for (const row of rows) {
      from = Math.min(from, row);
      to = Math.max(to, row);
    }
  }
  return from <= to ? { from, to } : undefined;
}

export function includes(whole: Selection, part: Selection): boolean {
  return [...part].every(([track, rows]) => [...rows].every((row) => whole.get(track)?.has(row)));
}

export function union(a: Selection, b: Selection): Selection {
  const joined = new Map(a);
  for (const [track, rows] of b) joined.set(track, new Set([...(a.get(track) ?? []), ...rows]));
  return joined;
}

export function filtered(selection: Selection, keeps: (track: string, row: number) => boolean): Selection {
  const kept = Array.from(
    selection,
    ([track, rows]) => [track, new Set([...rows].filter((row) => keeps(track, row)))] as const,
  );
  return new Map(kept.filter(([, rows]) => rows.size > 0));
}

/** Changes each selected key, keeping their order, or with undefined removes it. It replaces a key that it lands on. */
export function transform(
  selection: Selection,
  keysOf: KeysOf,
  change: (key: KeyEntry, track: string) => KeyEntry | undefined,
): Outcome {
  const changes = new Map<string, Keys>();
  const made = new Map<string, Keys>();
  for (const [track, rows] of selection) {
    const [kept, changed]: [KeyEntry[], KeyEntry[]] = [[], []];
    for (const key of keysOf(track)) {
      const result = rows.has(key[0]) ? change(key, track) : key;
      if (result) (rows.has(key[0]) ? changed : kept).push(result);
    }
    changes.set(track, withKeys(kept, changed));
    made.set(track, changed);
  }
  return { changes, selection: selectionOf(made) };
}

/** Where a row goes when one range is stretched to another. */
export function stretched(row: number, old: RowRange, { from, to }: RowRange): number {
  return from + Math.round(((row - old.from) * (to - from)) / (old.to - old.from || 1));
}

export function shifted(keys: Keys, rows: number): Keys {
  return keys.map(([row, value, type]) => [row + rows, value, type]);
}

/** Each track's added keys take the place of whatever is between the first and the last of them. */
export function overwrite(added: KeyChanges, keysOf: KeysOf): Outcome {
  const changes = new Map<string, Keys>();
  for (const [track, keys] of added) {
    const [first, last] = [keys[0], keys.at(-1)];
    if (first && last) changes.set(track, withRange(keysOf(track), first[0], last[0], keys));
  }
  return { changes, selection: selectionOf(added) };
}

/** Copies of the keys, `every` rows apart, up to and with the row `until`. A copy starts on the end of the one before. */
export function repeated(keys: Keys, every: number, until: number): Keys {
  const copies: KeyEntry[] = [];
  for (let rows = every; keys[0] && keys[0][0] + rows <= until; rows += every) {
    for (const key of shifted(keys, rows)) if (key[0] <= until) copies.push(key);
  }
  return withKeys(
    [],
    copies.sort(([a], [b]) => a - b),
  );
}
