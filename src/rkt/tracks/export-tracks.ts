import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { documentOf } from "../../../rocket/rocket-document.ts";
import type { Tempo } from "../../../rocket/tempo.ts";
import type { Track } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { saveTracks } from "./save-tracks.ts";

/** RocketEditor shows a muted track to the demo as one step key at row 0. */
function looksMuted(track: Track): boolean {
  const [key] = track.keys();
  return track.size === 1 && key?.row === 0 && key.type === 0;
}

/**
 * Lays the editor's tracks over what the base holds now, and gives the path of the backup if one was needed. Other
 * tracks stay. A document also keeps its marks, colours and the real keys of its muted tracks, and is left untouched
 * when the editor has already saved these keys in it.
 */
export async function exportTracks(base: string, edited: TrackSet, tempo: Tempo): Promise<string | undefined> {
  const old = await readTracks(base);
  const tracks = old?.tracks.clone() ?? edited.clone();
  const looks = new Map(old?.looks);
  for (const track of edited) {
    const look = looks.get(track.name);
    if (look?.muteValue !== undefined) {
      if (looksMuted(track)) continue;
      looks.set(track.name, { ...look, muteValue: undefined });
    }
    tracks.get(track.name).replace(track.keys());
  }
  if (isDocumentPath(base) && old?.tracks.equals(tracks)) return undefined;
  return saveTracks(base, old, { ...(old ?? documentOf()), tracks, looks, bpm: tempo.bpm, rpb: tempo.rpb });
}
