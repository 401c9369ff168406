import { existsSync } from "node:fs";
import { sep } from "node:path";
import { applyKeyChange, type KeyChange, MARK_NAMES } from "../../../rocket/key-change.ts";
import { extendKeyJournal, keyJournalPath, readKeyJournal, writeKeyJournal } from "../../../rocket/key-journal.ts";
import { locateBase, spellingsOf, trackPath } from "../../../rocket/locate-base.ts";
import { sameAsSaved } from "../../../rocket/same-as-saved.ts";
import { type Key, sameKeys, Track } from "../../../rocket/track.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import type { PageNotes } from "../../rkt/tracks/page-notes.ts";
import { baseModifiedAt, modifiedAt } from "../../rkt/tracks/recovery-files.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { differingTracks, KeyFile, type KeyTable, type KeyWrite } from "./key-file.ts";

const MAXIMUM_FILE_NAME_BYTES = 255;

export interface KeyPaths {
  readonly base: string;
  readonly document?: string | undefined;
}

/** A track that another program has changed on the disk. */
export interface DiskChange {
  readonly track: string;
  readonly keys: readonly Key[];
  /** Whether only a document has it, as after an editor's Save. */
  readonly inDocument: boolean;
}

/** A demo's keys on the disk: in its base, its document, and the journal of edits that those do not hold yet. */
export class KeyStore {
  /** What the files and the journal hold between them, or should. Each kind of mark is one of its tracks. */
  readonly tracks = new TrackSet();
  readonly base: KeyFile;
  /** The file that an editor opens, which may be the base. */
  readonly document: KeyFile | undefined;
  private readonly files: readonly KeyFile[];
  /** What each file is known to hold. Where it is found to hold something else, another program has changed it. */
  private readonly known = new Map<KeyFile, KeyTable>();
  private journal: KeyChange[] = [];
  /** Whether the journal on the disk is known to end in a whole line. */
  private canExtend = false;

  private constructor({ base, document }: KeyPaths) {
    this.base = new KeyFile(base);
    this.document = this.base.isDocument ? this.base : document === undefined ? undefined : new KeyFile(document);
    this.files = [...new Set([this.base, this.document ?? this.base])];
  }

  /** Starts from the base. The first `read` gives what an editor has saved since tapline last ran. */
  static async open(paths: KeyPaths, notes: PageNotes): Promise<KeyStore> {
    const store = new KeyStore(paths);
    const { base, document, tracks, known } = store;
    await base.read();
    // A broken document does not stop the demo. The first `read` reports it.
    await document?.read().catch(() => {});
    known.set(base, base.table);
    for (const [name, keys] of base.table) tracks.get(name).replace(keys);
    for (const [name, { copy }] of notes.edits) if (copy) tracks.get(name).replace(copy);
    store.journal = readKeyJournal(base.path);
    for (const { track } of store.journal) {
      if (!notes.edits.has(track)) notes.edits.set(track, { before: tracks.get(track).keys() });
    }
    if (document) {
      const [expected, inBase] = [new Map(document.table), base.table];
      for (const name of store.newerInDocument(differingTracks(inBase, expected))) {
        expected.set(name, inBase.get(name) ?? []);
      }
      for (const name of [...MARK_NAMES, ...notes.edits.keys()]) expected.set(name, tracks.get(name).keys());
      known.set(document, expected);
    }
    for (const change of store.journal) applyKeyChange(tracks.get(change.track), change);
    return store;
  }

  /** Whether the journal holds anything. */
  get isBehind(): boolean {
    return this.journal.length > 0;
  }

  /** Makes changes durable in a time that depends on their size alone, or throws an InputError and changes nothing. */
  add(changes: readonly KeyChange[]): void {
    if (!this.base.isDocument) for (const { track } of changes) this.checkName(track);
    try {
      // The base goes last, since its journal is the one that counts. The other is for those who read the document.
      for (const { path } of [...this.files].reverse()) {
        if (this.canExtend && existsSync(keyJournalPath(path))) extendKeyJournal(path, changes);
        else writeKeyJournal(path, [...this.journal, ...changes]);
      }
    } catch (error) {
      this.canExtend = false;
      try {
        if (this.document) writeKeyJournal(this.document.path, this.journal);
      } catch {
        // The next write that works puts it right.
      }
      throw new InputError(`cannot save the keys (${messageOf(error)}), so nothing changed. Check the disk.`);
    }
    this.canExtend = true;
    for (const change of changes) {
      this.journal.push(change);
      applyKeyChange(this.tracks.get(change.track), change);
    }
  }

  /** Gives what others have changed since the last call. Throws where a file is broken, or the base is `needed` and gone. */
  async read(needed: boolean): Promise<DiskChange[]> {
    for (const file of this.files) await file.read();
    const { base, known } = this;
    if (needed && !base.content && [...(known.get(base)?.values() ?? [])].some((keys) => keys.length > 0)) {
      throw new InputError(
        `the tracks at ${describeBase(base.path)} are gone. Put them back, or export them from the editor.`,
      );
    }
    const changes = new Map<string, DiskChange>();
    for (const file of this.files.filter(({ content }) => content)) {
      const { table } = file;
      for (const track of differingTracks(known.get(file) ?? new Map(), table)) {
        const [keys, inBase] = [table.get(track) ?? [], changes.get(track)?.keys];
        if (inBase && (sameKeys(inBase, keys) || this.newerInDocument([track]).length === 0)) continue;
        changes.set(track, { track, keys, inDocument: file.isDocument });
      }
      known.set(file, table);
    }
    const isNews = ({ track, keys, inDocument }: DiskChange): boolean => {
      const same = inDocument && !base.isDocument ? sameAsSaved : sameKeys;
      return !same(this.tracks.get(track).keys(), this.withJournal(track, keys));
    };
    return [...changes.values()].filter(isNews);
  }

  /** Takes keys that a file holds as a track's. Edits that are still in the journal stay on top of them. */
  take(track: string, keys: readonly Key[]): void {
    this.tracks.get(track).replace(this.withJournal(track, keys));
  }

  /**
   * Brings the files up to date, with `exported` on top, and empties the journal. The document keeps its own keys in the
   * `disputed` tracks. It tells of each backup at once, since the next file may fail.
   */
  async write(
    exported: KeyTable,
    disputed: ReadonlySet<string>,
    options: KeyWrite,
    onBackup: (path: string, backup: string) => void,
  ): Promise<void> {
    const keyed = [...this.tracks].filter(({ size }) => size > 0);
    const table = new Map([...keyed.map((track) => [track.name, track.keys()] as const), ...exported]);
    const journalled = new Set(this.journal.map(({ track }) => track));
    const written = this.journal.length;
    for (const file of this.files) {
      const [old, next] = [file.table, new Map(table)];
      if (!file.isDocument) for (const name of MARK_NAMES) next.delete(name);
      for (const name of file.isDocument ? differingTracks(old, next) : []) {
        const saved = old.get(name) ?? [];
        const isRounded = file !== this.base && !journalled.has(name) && sameAsSaved(next.get(name) ?? [], saved);
        if (isRounded || disputed.has(name)) next.set(name, saved);
      }
      // The page's own edits need no backup, since they can be undone.
      const backUp = options.backUp || differingTracks(old, next).some((name) => !journalled.has(name));
      const backup = await file.write(next, { ...options, backUp });
      if (backup) onBackup(file.path, backup);
      this.known.set(file, file.table);
    }
    this.journal = this.journal.slice(written);
    for (const [name, keys] of exported) this.take(name, keys);
    for (const { path } of this.files) writeKeyJournal(path, this.journal);
  }

  /** Those of these tracks that the document was given after the base was. */
  private newerInDocument(names: readonly string[]): string[] {
    if (!this.document || names.length === 0) return [];
    const { files } = locateBase(this.base.path);
    const [saved, exported] = [modifiedAt(this.document.path), baseModifiedAt(this.base.path)];
    return names.filter((name) => saved > (files.get(name)?.map(modifiedAt)[0] ?? exported));
  }

  private withJournal(name: string, keys: readonly Key[]): readonly Key[] {
    const changes = this.journal.filter(({ track }) => track === name);
    if (changes.length === 0) return keys;
    const track = new Track(name);
    track.replace(keys);
    for (const change of changes) applyKeyChange(track, change);
    return track.keys();
  }

  /** A key must not be acknowledged if its file can never be written. */
  private checkName(track: string): void {
    const parts = trackPath(spellingsOf(this.base.path)[0], track).split(sep);
    if (parts.every((part) => Buffer.byteLength(part) <= MAXIMUM_FILE_NAME_BYTES)) return;
    throw new InputError(`the track ${quoted(track)} has too long a name for a file. Shorten its scene's labels.`);
  }
}
