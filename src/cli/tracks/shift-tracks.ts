import { MAX_ROW } from "../../../rocket/limits.ts";
import type { RocketDocument } from "../../../rocket/rocket-document.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { counted } from "../../support/counted.ts";
import { InputError } from "../../support/errors.ts";
import { type Changed, changeTracks } from "./change-tracks.ts";
import { isWhole, numberArgument } from "./number-argument.ts";
import type { ChangeOptions } from "./track-source.ts";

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
  await changeTracks(given, options, ({ document }) => shift(given, document, at, count));
}

function shift(given: string, document: RocketDocument, at: number, count: number): Changed {
  const moved = (row: number): number => {
    if (row < at) return row;
    if (row + count > MAX_ROW)
      throw new InputError(`${given}: row ${row} would pass the last row, ${MAX_ROW}. Insert fewer.`);
    return Math.max(at, row + count);
  };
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
