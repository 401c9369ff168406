import { formatDocument } from "../../../rocket/format-document.ts";
import { type DocumentParser, loadDocumentParser } from "../../../rocket/parse-document.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import { documentOf } from "../../../rocket/rocket-document.ts";
import type { Tempo } from "../../../rocket/tempo.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { makeRefuge, newerRecoveryFiles } from "../../rkt/tracks/recovery-files.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { Snapshots } from "../../rkt/tracks/snapshots.ts";
import { messageOf, type Report } from "../../support/errors.ts";

const SAVE_DELAY_MS = 1000;

export interface RecoveryOptions {
  readonly tracks: TrackSet;
  readonly base: string;
  readonly document?: string | undefined;
  /** Whether the base has every key that the editor has sent. */
  readonly isStored: () => boolean;
  readonly tempo: () => Tempo;
  readonly report: Report;
}

/** Keeps keys that came from the editor, and are not exported yet, in a document beside the base. */
export class Recovery {
  readonly #options: RecoveryOptions;
  #snapshots: Snapshots;
  #movedAway = false;
  /** The keys that need no saving: those on disk, or in a recovery file that has been announced. */
  #safe: TrackSet;
  /** The file that is replaced as the keys change. */
  #draft: { readonly path: string; readonly keys: number; readonly isOurs: boolean } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #changed = false;
  #parse: DocumentParser | undefined;

  constructor(options: RecoveryOptions) {
    this.#options = options;
    this.#snapshots = new Snapshots(options.base, "recovery");
    this.#safe = options.tracks.clone();
    if (isDocumentPath(options.document ?? options.base)) {
      void loadDocumentParser().then((parse) => {
        this.#parse = parse;
      });
    }
  }

  /** Points out the recovery files of earlier runs that are newer than the last export. */
  mentionEarlier(): void {
    const { base, report } = this.#options;
    try {
      for (const path of newerRecoveryFiles(base)) {
        report(`An earlier run left keys that were not exported in ${path}. Open it in the editor, or delete it.`);
      }
    } catch (error) {
      report(`Cannot look for recovery files: ${messageOf(error)}`);
    }
  }

  /** Takes the keys now held as safe. While no editor is connected, every change to them is stored. */
  begin(): void {
    this.#safe = this.#options.tracks.clone();
  }

  /** The editor changed keys. They are saved within a second, so that even a killed process loses next to nothing. */
  saveSoon(): void {
    this.#changed = true;
    this.#timer ??= setTimeout(() => this.#save(), SAVE_DELAY_MS).unref();
  }

  /** The files have been written. The draft goes if they hold all of it, and is otherwise kept newer than they are. */
  stored(): void {
    const isStored = this.#options.isStored();
    if (isStored && (this.#draft || this.#changed)) this.begin();
    if (this.#draft || !isStored) this.#changed = true;
    this.#save();
  }

  /** Saves at once, if there is anything to save, and says where. That file is then left alone. */
  finish(): void {
    if ((this.#changed || this.#draft) && this.#isSavedInDocument()) {
      this.begin();
      this.#changed = true;
    }
    this.#save();
    if (this.#draft === undefined) return;
    this.#options.report(
      `Keys that were not exported are saved in ${this.#draft.path}. Open it in the editor to get them back.`,
    );
    this.#draft = undefined;
    this.#safe = this.#options.tracks.clone();
  }

  /** A document with the keys now held, for opening in an editor: a recovery file that has them, or else a backup. */
  offer(): string {
    const text = this.#format();
    return this.#snapshots.find(text) ?? this.#keep(text, new Snapshots(this.#options.base, "backup"));
  }

  /** Saving in the editor is as good as an export when the demo follows that very document. */
  #isSavedInDocument(): boolean {
    const { base, document = base, tracks } = this.#options;
    try {
      const bytes = this.#parse && readLimitedFile(document);
      return (bytes && this.#parse?.(bytes, document).tracks.equals(tracks)) ?? false;
    } catch {
      return false;
    }
  }

  #save(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#changed) return;
    const { tracks, isStored, report } = this.#options;
    const keys = countKeys(tracks);
    const previous = this.#draft;
    try {
      const isSafe = isStored() || tracks.equals(this.#safe);
      if (isSafe) this.#draft = undefined;
      else if (keys > 0) this.#draft = this.#write(keys);
      // Losing many keys at once looks like File > New or Open, after which the earlier draft may be the only copy.
      const isSuperseded = previous && previous.path !== this.#draft?.path && keys >= previous.keys * 0.75;
      if (isSuperseded && previous.isOurs) this.#snapshots.discard(previous.path);
      this.#changed = false;
    } catch (error) {
      report(`Cannot save the editor's keys for recovery: ${messageOf(error)}. Save them in the editor.`);
    }
  }

  #write(keys: number): { path: string; keys: number; isOurs: boolean } {
    const newest = this.#snapshots.list().at(-1);
    const path = this.#keep(this.#format(), this.#snapshots);
    return path === this.#draft?.path ? this.#draft : { path, keys, isOurs: path !== newest };
  }

  /** A full disk or a read-only folder is when recovery matters most, so it moves to the temporary folder. */
  #keep(text: string, snapshots: Snapshots): string {
    try {
      return snapshots.keep(text);
    } catch {
      if (!this.#movedAway) {
        const { base, report } = this.#options;
        const refuge = makeRefuge(base);
        this.#snapshots = new Snapshots(base, "recovery", refuge);
        this.#movedAway = true;
        report(`Nothing can be written beside ${base}, so recovery files go to ${refuge}.`);
      }
      return this.#snapshots.keep(text);
    }
  }

  #format(): string {
    const { bpm, rpb } = this.#options.tempo();
    return formatDocument({ ...documentOf(this.#options.tracks), bpm, rpb });
  }
}
