import { formatDocument } from "../../../rocket/format-document.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import type { RocketDocument } from "../../../rocket/rocket-document.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { writeTracks } from "../../../rocket/write-tracks.ts";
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
): Promise<string | undefined> {
  const content = old && contentToKeep(target, old, next);
  const backup = content === undefined ? undefined : new Snapshots(target, "backup").keep(content);
  await writeTracks(target, next);
  return backup;
}

function contentToKeep(target: string, old: RocketDocument, next: RocketDocument): string | Uint8Array | undefined {
  if (isDocumentPath(target)) {
    // The very bytes, since a document may hold comments and more that are not written back.
    const bytes = readLimitedFile(target);
    return bytes?.equals(Buffer.from(formatDocument(next))) ? undefined : bytes;
  }
  if (countKeys(old.tracks) === 0 || old.tracks.equals(next.tracks)) return undefined;
  return formatDocument({ ...old, bpm: next.bpm, rpb: next.rpb });
}
