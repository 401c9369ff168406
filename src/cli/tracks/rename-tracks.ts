import { closest } from "fastest-levenshtein";
import { nameFault } from "../../../rocket/track-name.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { InputError } from "../../support/errors.ts";
import { type Changed, changeTracks } from "./change-tracks.ts";
import type { ChangeOptions, TrackSource } from "./track-source.ts";

/** Replaces `from` with `to` at the start of track names. */
export async function renameTracks(given: string, from: string, to: string, options: ChangeOptions): Promise<void> {
  await changeTracks(given, options, (source, all) => {
    const names = all.flatMap(({ document }) => Array.from(document.tracks, ({ name }) => name));
    if (!names.some((name) => name.startsWith(from))) {
      const starts = names.map((name) => name.slice(0, from.length));
      const remedy = starts.length > 0 ? `Did you mean "${closest(from, starts)}"?` : "It has no tracks at all.";
      throw new InputError(`${given}: no track starts with "${from}". ${remedy}`);
    }
    return withNames(source, (name) => (name.startsWith(from) ? to + name.slice(from.length) : name));
  });
}

/** Gives tracks new names. One may replace an empty track, never one with keys. */
export function withNames({ path, document }: TrackSource, renamed: (name: string) => string): Changed {
  const tracks = new TrackSet();
  const lines: string[] = [];
  for (const track of document.tracks) {
    const name = renamed(track.name);
    const fault = nameFault(name);
    if (fault) throw new InputError(`${path}: cannot rename "${track.name}": ${fault}. Choose another prefix.`);
    if (name !== track.name) lines.push(`${track.name} -> ${name}`);
    const target = tracks.get(name);
    if (track.size === 0) continue;
    if (target.size > 0) {
      throw new InputError(`${path}: "${name}" already has keys. Rename that track out of the way first, or prune it.`);
    }
    target.replace(track.keys());
  }
  // Where a track replaces an empty one, its own look comes last, and so stays.
  const bySize = [...document.looks].sort(([a], [b]) => document.tracks.get(a).size - document.tracks.get(b).size);
  const looks = new Map(bySize.map(([name, look]) => [renamed(name), look]));
  const next = { ...document, tracks, looks, foldedGroups: document.foldedGroups.map(renamed) };
  return { next, moves: { name: renamed }, lines };
}
