import { join, resolve, sep } from "node:path";
import { journalPath } from "../../../rocket/base-journal.ts";
import { isTrackFile, spellingsOf } from "../../../rocket/locate-base.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import type { Report } from "../../support/errors.ts";

export interface LoadedTracks {
  readonly tracks: TrackSet;
  /** False when there is no file at all. */
  readonly found: boolean;
  /** Where the tracks were looked for, to follow "in" or "at" in a message. */
  readonly lookedAt: string;
}

/** Every track of a librocket base or a .rocket/.xml document. Writes nothing. A bad file is a RocketFileError. */
export async function loadTracks(base: string, report: Report): Promise<LoadedTracks> {
  const document = await readTracks(base, report);
  return { tracks: document?.tracks ?? new TrackSet(), found: document !== undefined, lookedAt: describeBase(base) };
}

export function describeBase(base: string): string {
  if (isDocumentPath(base)) return resolve(base);
  const [{ folder, prefix }] = spellingsOf(base);
  const pattern = `${join(folder, prefix)}*.track`;
  return pattern.startsWith(resolve(base)) ? pattern : `${pattern} (the base ${resolve(base)})`;
}

/** What to watch, recursively, to see every change of a base. Some of these paths may not exist. */
export function watchPaths(base: string): string[] {
  return isDocumentPath(base) ? [resolve(base)] : [...new Set(spellingsOf(base).map(({ folder }) => folder))];
}

/** Whether a change to this file can change what `loadTracks(base)` gives. Backups and temporary files cannot. */
export function belongsToBase(base: string, path: string): boolean {
  const file = resolve(path);
  if (isDocumentPath(base)) return file === resolve(base);
  if (!isTrackFile(file)) return file === journalPath(base);
  const starts = [resolve(base) + sep, ...spellingsOf(base).map(({ folder, prefix }) => join(folder, prefix))];
  // The disk may ignore case. Where it does not, a needless look does no harm.
  return starts.some((start) => file.toLowerCase().startsWith(start.toLowerCase()));
}
