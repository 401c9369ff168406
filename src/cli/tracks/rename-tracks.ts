import { closest } from "fastest-levenshtein";
import type { RocketDocument } from "../../../rocket/rocket-document.ts";
import { nameFault } from "../../../rocket/track-name.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { InputError } from "../../support/errors.ts";
import { type Change, type ChangeOptions, changeSource, print } from "./track-source.ts";

/** Replaces `from` with `to` at the start of track names. It may replace an empty track, never one with keys. */
export function renameTracks(given: string, from: string, to: string, options: ChangeOptions): Promise<void> {
  return changeSource(given, options, ({ document }) => rename(given, document, from, to));
}

function rename(given: string, document: RocketDocument, from: string, to: string): ReturnType<Change> {
  const renamed = (name: string): string => (name.startsWith(from) ? to + name.slice(from.length) : name);
  const names = Array.from(document.tracks, ({ name }) => name);
  const moving = names.filter((name) => name.startsWith(from));
  if (moving.length === 0) {
    const starts = names.map((name) => name.slice(0, from.length));
    const remedy = starts.length > 0 ? `Did you mean "${closest(from, starts)}"?` : "It has no tracks at all.";
    throw new InputError(`${given}: no track starts with "${from}". ${remedy}`);
  }
  const tracks = new TrackSet();
  for (const track of document.tracks) {
    const name = renamed(track.name);
    const fault = nameFault(name);
    if (fault) throw new InputError(`${given}: cannot rename "${track.name}": ${fault}. Choose another prefix.`);
    const target = tracks.get(name);
    if (track.size === 0) continue;
    if (target.size > 0)
      throw new InputError(`${given}: "${name}" already has keys. Rename that track out of the way first.`);
    target.replace(track.keys());
  }
  const looks = new Map(Array.from(document.looks, ([name, look]) => [renamed(name), look]));
  print(moving.map((name) => `${name} -> ${renamed(name)}`));
  return {
    next: { ...document, tracks, looks, foldedGroups: document.foldedGroups.map(renamed) },
    moves: { name: renamed },
  };
}
