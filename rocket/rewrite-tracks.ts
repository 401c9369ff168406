import { rowOf } from "./document-builder.ts";
import { checkedName, formatKey, lookAttributes, trackLines, valueAttributes } from "./format-document.ts";
import type { XmlElement } from "./parse-document.ts";
import type { Rewrite } from "./rewrite.ts";
import type { Track } from "./track.ts";
import { elementsNamed } from "./xml-editor.ts";

/** Renames, removes and adds `<track>` elements, and brings their keys up to date. */
export function rewriteTracks(rewrite: Rewrite): void {
  const { editor, top, root, old, next, moves } = rewrite;
  const elements = elementsNamed(top, "track");
  const nameOf = (element: XmlElement): string => element.attributes.name ?? "";
  const newName = moves.name ?? ((name: string): string => name);
  // A renamed track may take the place of an empty one.
  const sources = new Map<string, Track>();
  for (const track of old.tracks) if (!sources.get(newName(track.name))?.size) sources.set(newName(track.name), track);
  // A track that appears twice has several elements.
  const elementsOf = new Map<string, XmlElement[]>();
  for (const element of elements) {
    const name = newName(nameOf(element));
    if (!next.tracks.find(name) || sources.get(name)?.name !== nameOf(element)) editor.remove(element);
    else elementsOf.set(name, [...(elementsOf.get(name) ?? []), element]);
  }
  const parent = elementsNamed(top, "tracks").at(-1) ?? root;
  for (const track of next.tracks) {
    const [source, own] = [sources.get(track.name), elementsOf.get(track.name)];
    if (source && own) {
      for (const element of own) rewriteHead(rewrite, element, source, track);
      rewriteKeys(rewrite, own, source, track);
    } else {
      editor.append(parent, trackLines(track, next.looks.get(track.name), editor.step));
    }
  }
}

function rewriteHead({ editor, old, next }: Rewrite, element: XmlElement, source: Track, track: Track): void {
  if (source.name !== track.name) editor.set(element, { name: checkedName(track.name) });
  const look = old.looks.get(source.name);
  const before = lookAttributes(source, look);
  // RocketEditor sets aside room for `muteKeyCount` keys, so it must follow them.
  for (const [name, value] of Object.entries(lookAttributes(track, next.looks.get(track.name) ?? look))) {
    const off = name === "folded" || name === "muteKeyCount" ? 0 : undefined;
    if (value !== before[name]) editor.set(element, { [name]: value ?? off });
  }
}

function rewriteKeys({ editor, moves }: Rewrite, tracks: readonly XmlElement[], source: Track, track: Track): void {
  const newRow = moves.row ?? ((row: number): number => row);
  // Of several keys that close up on one row, the last stays.
  const before = new Map(source.keys().map((key) => [newRow(key.row), key]));
  const after = new Map(track.keys().map((key) => [key.row, key]));
  const added = track.keys().filter(({ row }) => !before.has(row));
  let inserted = 0;
  for (const element of tracks.flatMap(({ children }) => children).filter(({ name }) => name === "key")) {
    const row = rowOf(element.attributes.row) ?? 0;
    const [was, key] = [before.get(newRow(row)), after.get(newRow(row))];
    if (key === undefined || was?.row !== row) {
      editor.remove(element);
      continue;
    }
    for (let first = added[inserted]; first && first.row < key.row; first = added[++inserted]) {
      editor.insertBefore(element, formatKey(first));
    }
    if (key.row !== row) editor.set(element, { row: key.row });
    if (key.type !== was.type) editor.set(element, { interpolation: key.type });
    if (!Object.is(key.value, was.value)) editor.set(element, valueAttributes(key.value));
  }
  const last = tracks.at(-1);
  if (last) editor.append(last, added.slice(inserted).map(formatKey));
}
