import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { documentOf } from "../../../rocket/rocket-document.ts";
import type { Tempo } from "../../../rocket/tempo.ts";
import type { Track } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import type { WriteOptions } from "../../../rocket/write-tracks.ts";
import { saveTracks } from "./save-tracks.ts";

/** RocketEditor shows a muted track to the demo as one step key at row 0. */
function looksMuted(track: Track): boolean {
  const [key] = track.keys();
  return track.size === 1 && key?.row === 0 && key.type === 0;
}

/**
 * Lays the editor's tracks over what the base holds now, and gives the path of the backup if one was needed. Other
 * tracks stay. A document also keeps all else that it holds, even the real keys of its muted tracks, and is left untouched
 * when the editor has already saved these keys in it.
 */
export async function exportTracks(
  base: string,
  edited: TrackSet,
  tempo: Tempo,
  options?: WriteOptions,
): Promise<string | undefined> {
  const old = await readTracks(base);
  const saved = isDocumentPath(base) ? old : undefined;
  const tracks = old?.tracks.clone() ?? edited.clone();
  const looks = new Map(old?.looks);
  for (const track of edited) {
    const look = looks.get(track.name);
    if (look?.muteValue !== undefined) {
      if (looksMuted(track)) continue;
      looks.set(track.name, { ...look, muteValue: undefined });
    }
    if (track.size > 0 || !saved || tracks.find(track.name)) tracks.get(track.name).replace(track.keys());
  }
  if (saved?.tracks.equals(tracks)) return undefined;
  const document = saved ?? { ...documentOf(), bpm: tempo.bpm, rpb: tempo.rpb };
  return saveTracks(base, old, { ...document, tracks, looks }, options);
}
