import { isMarks } from "../../../rocket/key-change.ts";
import type { Moves } from "../../../rocket/rocket-document.ts";
import { type Key, sameKeys } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import type { Report } from "../../support/errors.ts";
import { PageNotes } from "./page-notes.ts";

/**
 * Brings the page's notes on a base into line with what a command did to it. Otherwise the next `edit` would take the
 * change for an editor's Save over the page's keys, and put those back. With no `old`, every track was replaced.
 */
export function movePageNotes(
  base: string,
  change: { readonly old: TrackSet | undefined; readonly next: TrackSet; readonly moves: Moves | undefined },
  report: Report,
): void {
  const { old, next, moves } = change;
  const notes = new PageNotes(base, report);
  const [edits, exposed] = [[...notes.edits], [...notes.exposed]];
  const renamed = (name: string): string => (isMarks(name) ? name : (moves?.name?.(name) ?? name));
  const moved = (keys: readonly Key[]): Key[] => {
    const shifted = keys.map((key) => ({ ...key, row: moves?.row?.(key.row) ?? key.row }));
    return shifted.filter((key, index) => shifted[index + 1]?.row !== key.row);
  };
  notes.edits.clear();
  notes.exposed.clear();
  for (const name of exposed) notes.exposed.add(renamed(name));
  for (const [name, { before, copy, rival, isAtRisk }] of edits) {
    const isSame = old && sameKeys(old.find(name)?.keys() ?? [], next.find(name)?.keys() ?? []);
    const isReplaced = !isMarks(name) && !moves && !isSame;
    if (!isReplaced)
      notes.edits.set(renamed(name), {
        before: moved(before),
        copy: copy && moved(copy),
        rival: rival && moved(rival),
        isAtRisk,
      });
  }
  notes.save();
}
