import { changeBetween, changesNothing, type KeyChange } from "../../rocket/key-change.ts";
import type { Key } from "../../rocket/track.ts";
import type { FilePatch } from "../rkt/table/file-patch.ts";

/** A scene's or a setting's text before and after. It is undefined where there is none. */
export interface TextChange<Name> {
  readonly name: Name;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

/** All that one edit, one save of a file or one move in an editor does to a demo. It is plain data, and can be reversed. */
export interface Change {
  /** By slot. */
  readonly scenes: readonly TextChange<number>[];
  readonly settings: readonly TextChange<string>[];
  /** At most one for each track. */
  readonly keys: readonly KeyChange[];
  /** What it did to the demo file's bytes, so that an undo can restore the author's layout too. */
  readonly patches: readonly FilePatch[];
}

export const NO_CHANGE: Change = { scenes: [], settings: [], keys: [], patches: [] };

export function changesText({ scenes, settings }: Change): boolean {
  return scenes.length + settings.length > 0;
}

export function isEmpty(change: Change): boolean {
  return !changesText(change) && change.keys.length === 0;
}

export function textChanges<Name>(
  before: ReadonlyMap<Name, string | undefined>,
  after: ReadonlyMap<Name, string | undefined>,
): TextChange<Name>[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((name) => ({ name, before: before.get(name), after: after.get(name) }))
    .filter((change) => change.before !== change.after);
}

export function reversed({ scenes, settings, keys, patches }: Change): Change {
  const swap = <Part extends { before?: unknown; after?: unknown }>(part: Part): Part => {
    return { ...part, before: part.after, after: part.before };
  };
  return {
    scenes: scenes.map(swap),
    settings: settings.map(swap),
    keys: keys.map(({ track, removed, added }) => ({ track, removed: added, added: removed })),
    patches: patches.map(swap).reverse(),
  };
}

/** One change that does what two do in turn. */
export function joined(first: Change, second: Change): Change {
  const keys = new Map(first.keys.map((change) => [change.track, change]));
  for (const change of second.keys) keys.set(change.track, joinKeys(keys.get(change.track), change));
  return {
    scenes: joinTexts(first.scenes, second.scenes),
    settings: joinTexts(first.settings, second.settings),
    keys: [...keys.values()].filter((change) => !changesNothing(change)),
    patches: [...first.patches, ...second.patches],
  };
}

/** Whether two changes concern the same scene, setting or key. */
export function overlap(a: Change, b: Change): boolean {
  const share = <Name>(ours: readonly TextChange<Name>[], theirs: readonly TextChange<Name>[]): boolean =>
    ours.some(({ name }) => theirs.some((other) => other.name === name));
  const shareRows = (ours: KeyChange): boolean => {
    const theirs = b.keys.find(({ track }) => track === ours.track);
    if (!theirs) return false;
    const rows = rowsOf([...theirs.removed, ...theirs.added]);
    return [ours.removed, ours.added].some((keys) => keys.some(({ row }) => rows.has(row)));
  };
  return share(a.scenes, b.scenes) || share(a.settings, b.settings) || a.keys.some(shareRows);
}

function joinTexts<Name>(first: readonly TextChange<Name>[], second: readonly TextChange<Name>[]): TextChange<Name>[] {
  return textChanges(
    new Map([...second, ...first].map(({ name, before }) => [name, before])),
    new Map([...first, ...second].map(({ name, after }) => [name, after])),
  );
}

function joinKeys(first: KeyChange | undefined, second: KeyChange): KeyChange {
  if (!first) return second;
  const merge = (kept: readonly Key[], others: readonly Key[], except: readonly Key[]): Key[] => {
    const rows = rowsOf(except);
    return [...kept, ...others.filter(({ row }) => !rows.has(row))].sort((a, b) => a.row - b.row);
  };
  const before = merge(first.removed, second.removed, first.added);
  return changeBetween(first.track, before, merge(second.added, first.added, second.removed));
}

function rowsOf(keys: readonly Key[]): Set<number> {
  return new Set(keys.map(({ row }) => row));
}
