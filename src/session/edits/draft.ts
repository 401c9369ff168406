import {
  applyKeyChange,
  changeBetween,
  changesNothing,
  isMarks,
  type KeyChange,
  MARK_NAMES,
} from "../../../rocket/key-change.ts";
import type { Key } from "../../../rocket/track.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { resolveScene } from "../../rkt/demo/demo.ts";
import type { ModuleNode } from "../../rkt/follow/module-tree.ts";
import { Sequencer } from "../../rkt/sequencer.ts";
import { confinedCatalog } from "../../rkt/table/confined-catalog.ts";
import { filesOf, type Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { nearest, quoted } from "../../support/nearest.ts";
import { type Change, type TextChange, textChanges } from "../change.ts";
import type { DemoText } from "../demo-text.ts";
import type { Keys } from "../keys/keys.ts";

/**
 * The demo as the edits of one request leave it. Each edit sees what those before it did, and the running demo sees
 * nothing until the session makes the draft's `change`. It holds only what differs, so its cost is that of the edits.
 */
export class Draft {
  /** The removed modules that take their keys again if an edit puts them back. */
  departed: readonly ModuleNode[];
  private setups: Map<number, Setup> | undefined;
  private readonly sceneTexts = new Map<number, string | undefined>();
  private readonly settingTexts = new Map<string, string | undefined>();
  /** By track and row. Undefined removes a key. */
  private readonly keyEdits = new Map<string, Map<number, Key | undefined>>();
  private readonly newTracks = new Map<number, string[]>();

  constructor(
    readonly text: DemoText,
    readonly keys: Keys,
    readonly sequencer: Sequencer,
    /** The scene track, and the track of each tap that is running. */
    private readonly tapTracks: () => ReadonlySet<string>,
  ) {
    // In a later request, a module with no settings is more likely a new one than the old one come back.
    this.departed = text.follower.departed.filter(({ setup }) => setup.given.size > 0);
  }

  get scenes(): ReadonlyMap<number, Setup> {
    return this.setups ?? this.text.slots.setups;
  }

  sceneAt(slot: number): Setup {
    const setup = this.scenes.get(slot);
    if (setup) return setup;
    throw new InputError(`there is no scene ${slot}. The scenes are: ${[...this.scenes.keys()].join(", ") || "none"}.`);
  }

  /** A scene's settings as they are written. */
  textOf(slot: number): string {
    return this.sceneTexts.get(slot) ?? this.text.slots.texts.get(slot) ?? "";
  }

  /** Undefined empties the slot. */
  setScene(slot: number, settings: string | undefined): void {
    const { slots, production } = this.text;
    const text = settings?.trim();
    this.setups ??= new Map(slots.setups);
    if (text === undefined) this.setups.delete(slot);
    else {
      const catalog = confinedCatalog(production.catalog, production.demo.folder, slots.setups.values());
      const setup = resolveScene(text, slot, catalog);
      for (const file of filesOf(setup)) catalog.checkFile(file);
      this.setups.set(slot, setup);
    }
    this.sceneTexts.set(slot, text);
    this.newTracks.delete(slot);
  }

  /** A setting as it is written. */
  settingOf(name: string): string | undefined {
    return this.settingTexts.has(name) ? this.settingTexts.get(name) : this.text.settings.get(name);
  }

  /** Undefined removes the setting. */
  setSetting(name: string, text: string | undefined): void {
    this.settingTexts.set(name, text);
  }

  /** The tracks of a scene's taps, its own first. */
  tracksOf(slot: number): string[] {
    let names = this.newTracks.get(slot);
    if (names) return names;
    const trial = new Sequencer(this.sequencer.stage.backstage(), new TrackSet(), this.sequencer.tempo);
    trial.setScenes(new Map([[slot, this.sceneAt(slot)]]));
    names = trial.trackNames().slice(1);
    trial.setScenes(new Map());
    this.newTracks.set(slot, names);
    return names;
  }

  /** Throws unless a tap has this track or it has keys, so that no key goes to a misspelt name. */
  checkTrack(name: string): void {
    if (!isMarks(name) && (this.keys.tracks.find(name)?.size || this.tapTracks().has(name))) return;
    const edited = [...this.sceneTexts.keys()].filter((slot) => this.scenes.has(slot));
    if (edited.some((slot) => this.tracksOf(slot).includes(name))) return;
    throw new InputError(
      `no tap has the track ${quoted(name)}. Did you mean "${nearest(name, [...this.tapTracks()])}"?`,
    );
  }

  keyAt(track: string, row: number): Key | undefined {
    const edits = this.keyEdits.get(track);
    return edits?.has(row) ? edits.get(row) : this.keys.track(track).keyAt(row);
  }

  /** A track's keys in the rows `from` to `to`, both included, in order. */
  keysIn(track: string, from = Number.NEGATIVE_INFINITY, to = Number.POSITIVE_INFINITY): Key[] {
    const [playing, edited] = [this.keys.track(track).keys(), this.keyEdits.get(track)];
    const rows = new Set<number>();
    for (const { row } of playing) if (row >= from && row <= to) rows.add(row);
    for (const row of edited?.keys() ?? []) if (row >= from && row <= to) rows.add(row);
    return [...rows].sort((a, b) => a - b).flatMap((row) => this.keyAt(track, row) ?? []);
  }

  /** The names of the tracks that may have keys, and those of the marks. */
  get trackNames(): string[] {
    const keyed = [...this.keys.tracks].filter(({ size }) => size > 0).map(({ name }) => name);
    return [...new Set([...keyed, ...this.keyEdits.keys(), ...MARK_NAMES])];
  }

  /** The keys as the edits so far leave them. Once one has changed a key, each call copies every track. */
  currentTracks(): TrackSet {
    if (this.keyEdits.size === 0) return this.keys.tracks;
    const tracks = this.keys.tracks.clone();
    for (const change of this.change.keys) if (!isMarks(change.track)) applyKeyChange(tracks.get(change.track), change);
    return tracks;
  }

  setKey(track: string, key: Key): void {
    this.editsOf(track).set(key.row, { ...key, value: Math.fround(key.value) });
  }

  removeKey(track: string, row: number): void {
    this.editsOf(track).set(row, undefined);
  }

  get change(): Change {
    const changed = <Name>(old: ReadonlyMap<Name, string>, next: Map<Name, string | undefined>): TextChange<Name>[] =>
      textChanges(new Map([...next.keys()].map((name) => [name, old.get(name)])), next);
    const keys = Array.from(this.keyEdits, ([track, edits]): KeyChange => {
      const rows = [...edits.keys()].sort((a, b) => a - b);
      const before = rows.flatMap((row) => this.keys.track(track).keyAt(row) ?? []);
      return changeBetween(
        track,
        before,
        rows.flatMap((row) => edits.get(row) ?? []),
      );
    });
    return {
      scenes: changed(this.text.slots.texts, this.sceneTexts),
      settings: changed(this.text.settings, this.settingTexts),
      keys: keys.filter((change) => !changesNothing(change)),
      patches: [],
    };
  }

  private editsOf(track: string): Map<number, Key | undefined> {
    let edits = this.keyEdits.get(track);
    if (!edits) {
      this.keys.checkOwner(track);
      edits = new Map();
      this.keyEdits.set(track, edits);
    }
    return edits;
  }
}
