import { TrackSet } from "../../../rocket/track-set.ts";
import { counted } from "../../rkt/tracks/save-tracks.ts";
import { applyChange, openEditableSource, print } from "./track-source.ts";

/** Removes every track of a document or base that `usedNames` lacks, printing each and keeping a backup of their keys. */
export async function pruneTracks(
  given: string,
  usedNames: ReadonlySet<string>,
  options: { dryRun: boolean },
): Promise<void> {
  const source = await openEditableSource(given);
  const tracks = new TrackSet();
  const lines: string[] = [];
  for (const track of source.document.tracks) {
    if (usedNames.has(track.name)) tracks.get(track.name).replace(track.keys());
    else lines.push(`${options.dryRun ? "Would remove" : "Removing"} ${track.name} (${counted(track.size, "key")})`);
  }
  if (lines.length === 0) return print(["Nothing to prune: every track is in use."]);
  print(lines);
  await applyChange(source, { ...source.document, tracks }, options);
}
