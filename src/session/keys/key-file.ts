import { isMarks, MARKS, markerAt } from "../../../rocket/key-change.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath, readTrackFiles } from "../../../rocket/read-tracks.ts";
import { documentOf, type RocketDocument } from "../../../rocket/rocket-document.ts";
import type { Tempo } from "../../../rocket/tempo.ts";
import { type Key, sameKeys } from "../../../rocket/track.ts";
import { type WriteOptions, writeTracks } from "../../../rocket/write-tracks.ts";
import { saveTracks } from "../../rkt/tracks/save-tracks.ts";
import { TaplineError } from "../../support/errors.ts";

/** The keys of each track, and the marks under their names in `MARKS`. A track that is missing has none. */
export type KeyTable = ReadonlyMap<string, readonly Key[]>;

export interface KeyWrite {
  readonly tempo: Tempo;
  /** Whether what is replaced goes to a backup first. */
  readonly backUp: boolean;
  /** The tracks that the editor sent unmuted. */
  readonly unmuted?: readonly string[];
  readonly onProgress?: WriteOptions["onProgress"];
}

export function differingTracks(a: KeyTable, b: KeyTable): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((name) => !sameKeys(a.get(name) ?? [], b.get(name) ?? []));
}

/** A base or a document, as it was when it was last read or written. */
export class KeyFile {
  readonly isDocument: boolean;
  /** Undefined where there is no file. */
  content: RocketDocument | undefined;
  /** A document's bytes, which are far quicker to compare than to parse. */
  private bytes: Buffer | undefined;

  constructor(readonly path: string) {
    this.isDocument = isDocumentPath(path);
  }

  get table(): KeyTable {
    const table = new Map(Array.from(this.content?.tracks ?? [], (track) => [track.name, track.keys()]));
    for (const [name, field] of MARKS) {
      const rows = [...new Set(this.content?.[field])].sort((a, b) => a - b);
      if (rows.length > 0) table.set(name, rows.map(markerAt));
    }
    return table;
  }

  /** Throws, changing nothing, where the files are broken. */
  async read(): Promise<void> {
    const bytes = this.isDocument ? readLimitedFile(this.path) : undefined;
    if (bytes && this.bytes?.equals(bytes)) return;
    this.content = await readTrackFiles(this.path);
    this.bytes = bytes;
  }

  /** Makes it hold these keys, and all else that it held. Gives the path of the backup, if one was made. */
  async write(table: KeyTable, { tempo, backUp, unmuted = [], onProgress }: KeyWrite): Promise<string | undefined> {
    const old = this.content;
    // Other players expect a file for every track that they ask for. An editor adds empty tracks by itself.
    const unfiled = this.isDocument ? [] : [...table.keys()].filter((name) => !old?.tracks.find(name));
    const changed = [...unfiled, ...differingTracks(this.table, table)];
    if (changed.length === 0) return undefined;
    const kept = (this.isDocument && old) || { ...documentOf(), bpm: tempo.bpm, rpb: tempo.rpb };
    const next = { ...kept, tracks: old?.tracks.clone() ?? documentOf().tracks, looks: new Map(kept.looks) };
    for (const name of changed) if (!isMarks(name)) next.tracks.get(name).replace(table.get(name) ?? []);
    for (const [name, field] of this.isDocument ? MARKS : [])
      next[field] = (table.get(name) ?? []).map(({ row }) => row);
    for (const name of unmuted) {
      const look = next.looks.get(name);
      if (look) next.looks.set(name, { ...look, muteValue: undefined });
    }
    const options = { onProgress, keepJournal: true, beforeReplacing: (bytes: Uint8Array) => this.confirm(bytes) };
    const backup = await (backUp ? saveTracks(this.path, old, next, options) : writeTracks(this.path, next, options));
    this.content = next;
    this.bytes = this.isDocument ? readLimitedFile(this.path) : undefined;
    return backup || undefined;
  }

  private confirm(bytes: Uint8Array): void {
    const isUnread = (found: Uint8Array | undefined): boolean => !found || !this.bytes?.equals(found);
    if (isUnread(bytes) || isUnread(readLimitedFile(this.path))) {
      throw new TaplineError(`${this.path} was saved by another program just now.`);
    }
  }
}
