import {
  applyKeyChange,
  changeBetween,
  changesNothing,
  isMarks,
  type KeyChange,
  MARK_NAMES,
} from "../../../rocket/key-change.ts";
import { sameAsSaved } from "../../../rocket/same-as-saved.ts";
import { type Key, sameKeys, Track } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import type { PageNotes } from "../../rkt/tracks/page-notes.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { InputError } from "../../support/errors.ts";
import { Emitter } from "../../support/event.ts";
import { quoted } from "../../support/nearest.ts";
import type { KeyTable } from "./key-file.ts";
import type { DiskChange, KeyStore } from "./key-store.ts";

/** Where a track is edited. */
export type Owner = "page" | "editor";

/**
 * What became of a track that changed on the disk.
 * - `taken`: the disk's keys play. With `overwrote the page`, they lack some that the page had made.
 * - `unexported`: keys that an editor left play on instead.
 * - `page kept`: an editor saved the track without the page's keys, which are put back.
 * - `conflict`: an editor saved other keys than the page's, and the author must pick.
 * - `waiting`: nothing changes until the editor goes, or a conflict that is already known is settled.
 */
export type DiskOutcome = "taken" | "overwrote the page" | "unexported" | "page kept" | "conflict" | "waiting";

/**
 * Decides whose keys each track plays: the page's, the editor's or the disk's. The page's edits are stored before they
 * play. The editor's play at once, and are stored when it exports or saves.
 */
export class Keys {
  /** Keys that an editor or another program has changed. They are already playing. */
  readonly changedOutside = new Emitter<KeyChange>();
  /** The page's keys in each track that both sides have changed. The editor's play until the author picks. */
  readonly conflicts = new Map<string, readonly Key[]>();
  /** The conflicts whose other side is in a document beside the base, which must not be overwritten there. */
  readonly disputed = new Set<string>();
  /** The tracks that play keys from an editor which the files lack. */
  readonly unexported = new Set<string>();
  private readonly marks = new Map(MARK_NAMES.map((name) => [name, new Track(name)]));
  /** What the connected editor has, in each track in which it has had keys. Undefined with no editor. */
  private inEditor: Map<string, readonly Key[]> | undefined;
  /** The tracks that changed on the disk while the editor held them. */
  private readonly waiting = new Set<string>();

  constructor(
    /** What the sequencer plays. */
    readonly tracks: TrackSet,
    readonly store: KeyStore,
    readonly notes: PageNotes,
  ) {
    for (const { name } of [...tracks, ...store.tracks]) this.track(name).replace(store.tracks.get(name).keys());
    for (const [name, { rival }] of notes.edits) if (rival) this.settle(name, rival, this.track(name).keys());
  }

  /** A track as it plays, or one kind of mark. */
  track(name: string): Track {
    return this.marks.get(name) ?? this.tracks.get(name);
  }

  ownerOf(name: string): Owner {
    const hasKeys = (this.inEditor?.get(name)?.length ?? 0) > 0;
    return this.conflicts.has(name) || (hasKeys && !this.notes.edits.has(name)) ? "editor" : "page";
  }

  /** The page's side of a track, whether or not it is playing. */
  pageKeys(name: string): readonly Key[] {
    return this.conflicts.get(name) ?? this.track(name).keys();
  }

  /** Throws where a track is not the page's to change. */
  checkOwner(name: string): void {
    if (this.conflicts.has(name)) {
      throw new InputError(`${quoted(name)} was changed both here and in the editor. Pick whose keys to keep first.`);
    }
    if (this.ownerOf(name) === "page") return;
    throw new InputError(`${quoted(name)} has keys in the connected editor. Change it there, or close the editor.`);
  }

  /** Stores the page's changes and plays them, or throws and changes nothing. */
  edit(changes: readonly KeyChange[]): void {
    if (changes.length === 0) return;
    // What an editor left unexported in these tracks is stored too, so that a render shows what the page does.
    this.store.add([...this.unstoredIn(changes), ...changes]);
    for (const change of changes) {
      const track = this.track(change.track);
      if (!this.notes.edits.has(track.name)) this.notes.edits.set(track.name, { before: track.keys() });
      applyKeyChange(track, change);
      this.unexported.delete(track.name);
      this.waiting.delete(track.name);
    }
  }

  /** How the keys that play differ from the stored ones, in the tracks that some changes concern. */
  unstoredIn(changes: readonly KeyChange[]): KeyChange[] {
    return changes
      .filter(({ track }) => this.unexported.has(track) || this.waiting.has(track))
      .map(({ track }) => changeBetween(track, this.store.tracks.get(track).keys(), this.track(track).keys()));
  }

  /** Settles a conflict. */
  resolve(name: string, keep: Owner): void {
    const [ours, theirs] = [this.pageKeys(name), this.track(name).keys()];
    this.store.add([changeBetween(name, this.store.tracks.get(name).keys(), keep === "page" ? ours : theirs)]);
    // The editor's keys become the older side, so they are in conflict again only if they change again.
    if (keep === "page") this.notes.edits.set(name, { before: theirs });
    else this.notes.edits.delete(name);
    this.settle(name, keep === "page" ? ours : theirs);
  }

  get hasEditor(): boolean {
    return this.inEditor !== undefined;
  }

  editorConnected(): void {
    this.inEditor = new Map();
  }

  /** Takes a track as the connected editor has it. One in which the editor has never had keys keeps its own. */
  takeFromEditor(name: string, keys: readonly Key[]): void {
    if (!this.inEditor || (keys.length === 0 && !this.inEditor.has(name))) return;
    this.inEditor.set(name, keys);
    const ours = this.pageKeys(name);
    const winner = this.notes.judge(name, ours, keys);
    if (winner === "editor") this.notes.edits.delete(name);
    this.settle(name, winner === "page" ? ours : keys, winner === "conflict" ? ours : undefined);
  }

  /** Gives what becomes of the changes on the disk that waited for the editor to go. */
  editorLeft(): Map<string, DiskOutcome> {
    this.inEditor = undefined;
    return new Map([...this.waiting].map((name) => [name, this.followStore(name, false)]));
  }

  /** What an export should store: the tracks that play the editor's keys and are not in conflict. */
  get editorKeys(): KeyTable {
    const names = [...(this.inEditor?.keys() ?? []), ...this.unexported].filter((name) => !this.notes.edits.has(name));
    return new Map(names.map((name) => [name, this.track(name).keys()]));
  }

  /** These keys have been exported. A muted track's were not stored, and give way once the editor goes. */
  exported(table: KeyTable): void {
    for (const [name, keys] of table) {
      if (sameKeys(keys, this.track(name).keys())) this.unexported.delete(name);
      else this.unexported.add(name);
      this.followStore(name, false);
    }
  }

  takeFromDisk({ track: name, keys, inDocument }: DiskChange): DiskOutcome {
    const { notes, store, inEditor } = this;
    const [ours, edit] = [this.pageKeys(name), notes.edits.get(name)];
    // A changed document may be an editor's Save, which lacks the keys that the page made after the editor opened it.
    const isSave = inDocument && (store.document !== store.base || edit?.isAtRisk === true || this.hasEditor);
    if (isSave && isMarks(name) && edit) return this.mergeMarks(name, edit.before, keys);
    if (isSave) {
      const isBlank = store.document !== store.base && countKeys(store.document?.content?.tracks ?? []) === 0;
      const wasNeverThere = keys.length === 0 && !isMarks(name) && (inEditor ? !inEditor.has(name) : isBlank);
      const winner = wasNeverThere ? "page" : notes.judge(name, ours, keys);
      if (winner === "page") return "page kept";
      if (winner === "conflict") {
        const isNews = !this.conflicts.has(name);
        this.settle(name, inEditor?.get(name)?.length ? this.track(name).keys() : keys, ours);
        if (store.document !== store.base) this.disputed.add(name);
        return isNews ? "conflict" : "waiting";
      }
      // The note stays while an editor without the page's keys may still be open, since its Save is yet to come.
      if (!inEditor && !edit?.isAtRisk) notes.edits.delete(name);
    }
    // An editor rounds the values that it saves, and sends them whole.
    const playing = this.track(name).keys();
    store.take(name, isSave && store.document !== store.base && sameAsSaved(playing, keys) ? playing : keys);
    const stored = store.tracks.get(name).keys();
    const isLost = !notes.isIncluded(name, ours, stored);
    if (this.conflicts.has(name) && inEditor?.has(name)) this.conflicts.set(name, stored);
    else this.conflicts.delete(name);
    this.disputed.delete(name);
    const outcome = this.followStore(name, isSave);
    return isLost ? "overwrote the page" : outcome;
  }

  /** Marks cannot conflict: the page's additions and removals are made again in what the editor saved. */
  private mergeMarks(name: string, before: readonly Key[], saved: readonly Key[]): DiskOutcome {
    const merged = new Track(name);
    merged.replace(saved);
    applyKeyChange(merged, changeBetween(name, before, this.track(name).keys()));
    this.notes.edits.set(name, { before: saved });
    this.store.take(name, merged.keys());
    return this.followStore(name, true);
  }

  /** Plays a track's stored keys, unless the editor holds it, or left keys there that no `saved` ones supersede. */
  private followStore(name: string, saved: boolean): DiskOutcome {
    const [track, stored] = [this.track(name), this.store.tracks.get(name).keys()];
    this.waiting.delete(name);
    if (!sameKeys(track.keys(), stored)) {
      if (this.conflicts.has(name) || (this.inEditor?.has(name) && !this.notes.edits.has(name))) {
        if (sameAsSaved(stored, track.keys())) this.unexported.delete(name);
        this.waiting.add(name);
        return "waiting";
      }
      if (this.unexported.has(name) && track.size > 0 && !saved) return "unexported";
    }
    this.settle(name, stored);
    return "taken";
  }

  /** Plays these keys. `against` are the page's, where they are in conflict with them. */
  private settle(name: string, keys: readonly Key[], against?: readonly Key[]): void {
    if (against) this.conflicts.set(name, against);
    else if (this.conflicts.delete(name)) this.disputed.delete(name);
    if (sameAsSaved(this.store.tracks.get(name).keys(), keys)) this.unexported.delete(name);
    else this.unexported.add(name);
    if (!this.unexported.has(name) && !sameKeys(keys, this.store.tracks.get(name).keys())) this.waiting.add(name);
    const change = changeBetween(name, this.track(name).keys(), keys);
    if (changesNothing(change)) return;
    applyKeyChange(this.track(name), change);
    this.changedOutside.emit(change);
  }
}
