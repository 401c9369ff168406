import { formatDocument } from "../../../rocket/format-document.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import type { RocketDocument } from "../../../rocket/rocket-document.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { type WriteOptions, writeTracks } from "../../../rocket/write-tracks.ts";
import { counted } from "../../support/counted.ts";
import { Snapshots } from "./snapshots.ts";

export function countKeys(tracks: Iterable<{ readonly size: number }>): number {
  let count = 0;
  for (const track of tracks) count += track.size;
  return count;
}

/** "3 tracks, 12 keys". */
export function summarize(tracks: TrackSet): string {
  return `${counted(tracks.size, "track")}, ${counted(countKeys(tracks), "key")}`;
}

/**
 * Replaces what a base or document holds, `old`, with `next`. What would be lost is first kept as a backup, whose path
 * is returned; if the backup cannot be written, nothing is replaced.
 */
export async function saveTracks(
  target: string,
  old: RocketDocument | undefined,
  next: RocketDocument,
  options: WriteOptions = {},
): Promise<string | undefined> {
  let backup: string | undefined;
  const keep = (content: string | Uint8Array): void => {
    backup = new Snapshots(target, "backup").keep(content);
  };
  if (old && !isDocumentPath(target) && countKeys(old.tracks) > 0 && !old.tracks.equals(next.tracks)) {
    keep(formatDocument({ ...old, bpm: next.bpm, rpb: next.rpb }));
  }
  const beforeReplacing = (bytes: Uint8Array): void => {
    options.beforeReplacing?.(bytes);
    if (old) keep(bytes);
  };
  await writeTracks(target, next, { ...options, beforeReplacing });
  return backup;
}
