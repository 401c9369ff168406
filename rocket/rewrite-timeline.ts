import { rowOf } from "./document-builder.ts";
import { MAX_ROW } from "./limits.ts";
import type { Rewrite } from "./rewrite.ts";
import type { TrackSet } from "./track-set.ts";
import { elementsNamed } from "./xml-editor.ts";

const QT_DEFAULT_ROWS = 128;

function rowsUsedBy(tracks: TrackSet): number {
  return [...tracks].reduce((rows, track) => Math.max(rows, (track.keys().at(-1)?.row ?? -1) + 1), 0);
}

/** Brings the length, the tempo and the music up to date. What `next` leaves undefined stays. */
export function rewriteTimeline(rewrite: Rewrite): void {
  const { editor, top, root, old, next } = rewrite;
  const holders = elementsNamed(top, "sync", "rootelement", "tracks");
  const settings = { startRow: "startRow", rowsPerBeat: "rpb", beatsPerMin: "bpm", musicFilename: "music" } as const;
  for (const [attribute, field] of Object.entries(settings)) {
    if (next[field] === undefined || next[field] === old[field]) continue;
    const stating = holders.find((element) => element.attributes[attribute.toLowerCase()] !== undefined);
    const holder = stating ?? holders.find(({ name }) => name === "tracks") ?? root;
    editor.set(holder, { [attribute]: next[field] });
    if (field === "rpb" && holder.attributes.highlightrowstep) editor.set(holder, { highlightRowStep: next.rpb });
  }
  rewriteLength(rewrite);
}

function rewriteLength({ editor, top, root, old, next, moves }: Rewrite): void {
  // Editors hold the cursor within the stated rows, so those grow for a later key than the document had.
  const used = rowsUsedBy(next.tracks);
  const needed = used > (moves.row ?? Number)(rowsUsedBy(old.tracks) - 1) + 1 ? used : 0;
  const asked = next.rows === old.rows ? undefined : next.rows;
  const resized = (rows: number): number => {
    if (asked === undefined) return Math.max(rows, needed);
    // Inserted rows lengthen each stated range by as many.
    return moves.row ? Math.max(rows + asked - (old.rows ?? asked), needed) : Math.max(asked, used);
  };
  for (const holder of elementsNamed(top, "sync", "rootelement", "tracks")) {
    const [rows, endRow] = [rowOf(holder.attributes.rows), rowOf(holder.attributes.endrow)];
    if (rows !== undefined && resized(rows) !== rows) editor.set(holder, { rows: Math.min(MAX_ROW, resized(rows)) });
    if (endRow !== undefined && resized(endRow + 1) !== endRow + 1) {
      editor.set(holder, { endRow: Math.min(MAX_ROW, resized(endRow + 1) - 1) });
    }
  }
  if (old.rows === undefined && (asked !== undefined || needed > QT_DEFAULT_ROWS)) {
    editor.set(root, { rows: Math.min(MAX_ROW, Math.max(asked ?? 0, used)) });
  }
}
