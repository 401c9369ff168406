import { existsSync } from "node:fs";
import { changeBetween, packKeys, unpackKeys } from "../../../rocket/key-change.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { sameAsSaved } from "../../../rocket/same-as-saved.ts";
import type { Key } from "../../../rocket/track.ts";
import { messageOf, type Report } from "../../support/errors.ts";
import { notePath, writeNote } from "./notes-folder.ts";

/** A track that the page has changed, and that no editor has been seen to hold since. */
export interface PageEdit {
  /** Its keys before the first of those changes, which an editor may still have. */
  readonly before: readonly Key[];
  /** Its keys now, where no file that is safe from an editor's Save holds them. */
  copy?: readonly Key[];
  /** The editor's keys, while they are in conflict with the page's. */
  rival?: readonly Key[];
  /** Whether an editor without the changes has been connected. Its Save may come at any time, even after tapline ends. */
  isAtRisk?: boolean;
}

interface Written {
  readonly edits: readonly { track: string; before: string; copy?: string; rival?: string; isAtRisk?: boolean }[];
  readonly exposed: readonly string[];
}

/** What the page has done to a base that an editor does not know of. It outlasts the run. */
export class PageNotes {
  readonly edits = new Map<string, PageEdit>();
  /** The tracks that the author has asked to see in the editor. */
  readonly exposed = new Set<string>();
  private readonly path: string;
  private written = "";

  constructor(base: string, report: Report) {
    this.path = notePath(base, "page.json");
    try {
      this.written = readLimitedFile(this.path)?.toString() ?? this.format();
      const { edits, exposed } = JSON.parse(this.written) as Written;
      for (const { track, before, copy, rival, isAtRisk } of edits) {
        this.edits.set(track, { before: unpackKeys(before), copy: unpack(copy), rival: unpack(rival), isAtRisk });
      }
      for (const track of exposed) this.exposed.add(track);
    } catch (error) {
      report(`Ignoring ${this.path}, which cannot be read (${messageOf(error)}). An editor's keys will win.`);
    }
  }

  /** Whether `theirs` has all that the page did to make a track `ours`. */
  isIncluded(track: string, ours: readonly Key[], theirs: readonly Key[]): boolean {
    const { removed, added } = changeBetween(track, this.edits.get(track)?.before ?? ours, ours);
    const rows = new Set([...removed, ...added].map(({ row }) => row));
    return sameAsSaved(
      added,
      theirs.filter(({ row }) => rows.has(row)),
    );
  }

  /** Whose keys a track should have when an editor offers `theirs`: the side that changed it, unless both did. */
  judge(track: string, ours: readonly Key[], theirs: readonly Key[]): "page" | "editor" | "conflict" {
    const edit = this.edits.get(track);
    if (!edit) return "editor";
    if (theirs.length === 0) return "page";
    if (this.isIncluded(track, ours, theirs)) return "editor";
    return sameAsSaved(edit.before, theirs) ? "page" : "conflict";
  }

  save(): void {
    const text = this.format();
    if (text === this.written && (this.edits.size === 0 || existsSync(this.path))) return;
    writeNote(this.path, text);
    this.written = text;
  }

  private format(): string {
    const edits = Array.from(this.edits, ([track, { before, copy, rival, isAtRisk }]) => {
      return {
        track,
        before: packKeys(before),
        copy: copy && packKeys(copy),
        rival: rival && packKeys(rival),
        isAtRisk,
      };
    });
    return JSON.stringify({ edits, exposed: [...this.exposed] } satisfies Written);
  }
}

function unpack(text: string | undefined): Key[] | undefined {
  return text === undefined ? undefined : unpackKeys(text);
}
