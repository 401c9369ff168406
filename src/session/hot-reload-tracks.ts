import { sameKeys } from "../../rocket/track.ts";
import type { TrackSet } from "../../rocket/track-set.ts";
import { loadTracks } from "../rkt/tracks/load-tracks.ts";
import { counted } from "../support/counted.ts";
import { InputError, type Report } from "../support/errors.ts";

/** Takes in changed track files. An editor's keys always win: those it holds, and those it left unexported. */
export class TrackReloader {
  /** Each track as it was when the disk and the demo last agreed. */
  private agreed: TrackSet;

  /** `tracks` must be what the base holds. */
  constructor(
    private readonly tracks: TrackSet,
    private readonly editorConnected: () => boolean,
    private readonly report: Report,
  ) {
    this.agreed = tracks.clone();
  }

  /** Replaces every key, for a new base. */
  startAgain(tracks: TrackSet): void {
    this.tracks.replaceWith(tracks);
    this.agreed = tracks.clone();
  }

  /** Throws, changing nothing, where the files are broken or all gone. */
  async reload(base: string): Promise<void> {
    const { tracks: disk, found, lookedAt } = await loadTracks(base, () => {});
    if (!found && [...this.agreed].some((track) => track.size > 0)) {
      throw new InputError(`the tracks at ${lookedAt} are gone. Put them back, or export them from the editor.`);
    }
    const taken: string[] = [];
    const kept: string[] = [];
    for (const name of new Set([...disk, ...this.agreed].map((track) => track.name))) {
      const [keys, agreed, held] = [disk.get(name).keys(), this.agreed.get(name), this.tracks.get(name)];
      if (sameKeys(keys, agreed.keys())) continue;
      if (!sameKeys(keys, held.keys())) {
        if (this.editorConnected()) continue;
        const unexported = held.size > 0 && !sameKeys(held.keys(), agreed.keys());
        (unexported ? kept : taken).push(name);
        if (!unexported) held.replace(keys);
      }
      agreed.replace(keys);
    }
    if (taken.length > 0) this.report(`Reloaded ${counted(taken.length, "track")}.`);
    if (kept.length === 0) return;
    const remedy = "Export them from the editor, or restart to play the files.";
    this.report(`Not reloading ${kept.join(", ")}: the editor left keys there that are not exported. ${remedy}`);
  }
}
