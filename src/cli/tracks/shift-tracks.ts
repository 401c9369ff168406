import { MAX_ROW } from "../../../rocket/limits.ts";
import type { RocketDocument } from "../../../rocket/rocket-document.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { counted } from "../../support/counted.ts";
import { InputError } from "../../support/errors.ts";
import { type Changed, changeTracks } from "./change-tracks.ts";
import { isDemoPath, readDemoSettings } from "./demo-source.ts";
import { isWhole, numberArgument } from "./number-argument.ts";
import type { ChangeOptions, TrackSource } from "./track-source.ts";

/**
 * Inserts rows before a row, or removes rows from it on. Keys in removed rows close up on the cut, where the last one
 * wins, so a scene that began inside the cut still shows after it.
 */
export async function shiftTracks(
  given: string,
  rowText: string,
  countText: string,
  options: ChangeOptions,
): Promise<void> {
  const at = numberArgument("ROW", rowText, "a whole number from 0", (row) => isWhole(row) && row >= 0);
  const count = numberArgument("COUNT", countText, "a whole number of rows other than 0", (n) => isWhole(n) && n !== 0);
  const moved = (row: number): number => {
    if (row < at) return row;
    if (row + count > MAX_ROW)
      throw new InputError(`${given}: row ${row} would pass the last row, ${MAX_ROW}. Insert fewer.`);
    return Math.max(at, row + count);
  };
  const writeTempo = isDemoPath(given) ? await planTempo(given, moved) : undefined;
  const change = ({ document }: TrackSource): Changed => {
    const changed = shift(document, at, count, moved);
    return writeTempo ? { ...changed, lines: [...changed.lines, "The tempo changes move too."] } : changed;
  };
  await changeTracks(given, options, change, writeTempo);
}

/** Gives what writes the demo file with its tempo changes moved, if any of them move. */
async function planTempo(given: string, moved: (row: number) => number): Promise<(() => void) | undefined> {
  const [{ readDemoFile }, { DemoStore }, { moveTempo }] = await Promise.all([
    import("../../rkt/demo/demo-file.ts"),
    import("../../rkt/table/demo-store.ts"),
    import("../../rkt/move-tempo.ts"),
  ]);
  // This reports a faulty tempo with its line.
  await readDemoSettings(given);
  const store = new DemoStore(readDemoFile(given).path);
  const version = store.read();
  const bpm = moveTempo(version.file.settings.get("bpm")?.text, moved);
  if (bpm === undefined) return undefined;
  const next = store.withSetting(version, "bpm", bpm);
  return () => store.write(next, version);
}

function shift(document: RocketDocument, at: number, count: number, moved: (row: number) => number): Changed {
  const tracks = new TrackSet();
  let affected = 0;
  for (const track of document.tracks) {
    affected += track.keys().filter((key) => key.row >= at).length;
    tracks.get(track.name).replace(track.keys().map((key) => ({ ...key, row: moved(key.row) })));
  }
  const dropped = countKeys(document.tracks) - countKeys(tracks);
  const action = `${count > 0 ? "Inserting" : "Removing"} ${counted(Math.abs(count), "row")} at row ${at}`;
  const lines = [`${action} moves ${counted(affected - dropped, "key")} and drops ${dropped}.`];
  const rows = document.rows === undefined ? undefined : Math.min(MAX_ROW, document.rows + Math.max(0, count));
  const marks = { bookmarks: document.bookmarks.map(moved), loopmarks: document.loopmarks.map(moved) };
  return { next: { ...document, ...marks, tracks, rows }, moves: { row: moved }, lines };
}
