import { formatDocument } from "../../../rocket/format-document.ts";
import { isMarks, type KeyChange } from "../../../rocket/key-change.ts";
import { documentOf } from "../../../rocket/rocket-document.ts";
import type { Tempo } from "../../../rocket/tempo.ts";
import type { Key } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { PageNotes } from "../../rkt/tracks/page-notes.ts";
import { reportProgress } from "../../rkt/tracks/report-progress.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { Snapshots } from "../../rkt/tracks/snapshots.ts";
import { counted } from "../../support/counted.ts";
import { InputError, messageOf, type Report } from "../../support/errors.ts";
import { Emitter } from "../../support/event.ts";
import { clamp } from "../../support/math.ts";
import { quoted } from "../../support/nearest.ts";
import type { KeyTable } from "./key-file.ts";
import { type KeyPaths, KeyStore } from "./key-store.ts";
import { type DiskOutcome, Keys, type Owner } from "./keys.ts";

/** The files are written once the edits pause for ten times as long as the last write took, within these bounds. */
const PAUSE_FACTOR = 10;
const SHORTEST_WAIT_MILLISECONDS = 100;
const LONGEST_WAIT_MILLISECONDS = 5000;
/** Edits that never pause, as in a recording, put the write off for no more than this many waits. */
const PATIENCE_FACTOR = 20;
/** A guess at the speed of a write, until one has been timed. */
const KEYS_A_MILLISECOND = 100;
const NAMED_TRACKS = 5;

export interface KeySyncOptions extends KeyPaths {
  /** What the sequencer plays. */
  readonly tracks: TrackSet;
  readonly tempo: () => Tempo;
  readonly report: Report;
}

interface PassRequest {
  /** For an export, the editor's keys and the tracks that it was asked for. */
  readonly edited?: KeyTable;
  readonly requested?: readonly string[];
  /** Whether it writes only if another program has changed something. */
  readonly isLook?: boolean;
}

function waitAfter(milliseconds: number): number {
  return clamp(milliseconds * PAUSE_FACTOR, SHORTEST_WAIT_MILLISECONDS, LONGEST_WAIT_MILLISECONDS);
}

/** RocketEditor shows a muted track to the demo as one step key at row 0. */
function looksMuted(keys: readonly Key[]): boolean {
  return keys.length === 1 && keys[0]?.row === 0 && keys[0].type === 0;
}

export function listTracks(names: readonly string[]): string {
  const rest = names.length - NAMED_TRACKS;
  return names.slice(0, NAMED_TRACKS).join(", ") + (rest > 0 ? ` and ${counted(rest, "other track")}` : "");
}

/** Keeps the keys and their files in step. Each pass takes in what others have saved, and then writes what is missing. */
export class KeySync {
  /** A pass has ended, with what stopped it if anything did. */
  readonly passed = new Emitter<string | undefined>();
  private passes: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private latest = 0;
  private wait: number;

  private constructor(
    readonly keys: Keys,
    readonly options: KeySyncOptions,
  ) {
    this.wait = waitAfter(countKeys(keys.tracks) / KEYS_A_MILLISECOND);
  }

  /** Makes `tracks` hold the base's keys. It writes nothing yet. */
  static async open(options: KeySyncOptions): Promise<KeySync> {
    const notes = new PageNotes(options.base, options.report);
    const keys = new Keys(options.tracks, await KeyStore.open(options, notes), notes);
    if (keys.conflicts.size > 0) options.report(describeConflicts([...keys.conflicts.keys()]));
    return new KeySync(keys, options);
  }

  /** Makes the page's changes. Where that also stores what an editor left unexported, it keeps a backup as an export does. */
  edit(changes: readonly KeyChange[]): void {
    const { keys } = this;
    const { store } = keys;
    const replaced = keys.unstoredIn(changes).flatMap(({ track, removed }) => (removed.length > 0 ? track : []));
    const backup = replaced.length > 0 && this.backUp(replaced.map((name) => [name, store.tracks.get(name).keys()]));
    keys.edit(changes);
    this.soon();
    if (!backup) return;
    this.options.report(
      `Stored the editor's keys of ${listTracks(replaced)} with this edit. The old keys are in ${backup}.`,
    );
  }

  /** Asks for a pass when the edits pause. */
  soon(): void {
    if (!this.timer) this.latest = performance.now() + this.wait * PATIENCE_FACTOR;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.now(), Math.min(this.wait, this.latest - performance.now())).unref();
  }

  /** Never rejects: `passed` tells of a failure. */
  async now(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.inTurn({}).catch(() => {});
  }

  /**
   * For a change on the disk, which may be a pass's own write. That must not start the next write while edits are coming,
   * or a long drag would rewrite the files without a pause.
   */
  async look(): Promise<void> {
    await (this.timer ? this.inTurn({ isLook: true }).catch(() => {}) : this.now());
  }

  /** Resolves once the files hold all that the page has done, or cannot be made to. */
  async finish(): Promise<void> {
    await (this.timer || this.keys.store.isBehind ? this.now() : this.passes);
  }

  /** Stores what the editor holds now, with a file for each of the `requested` tracks. Gives the backups' paths. */
  export(requested: readonly string[]): Promise<string[]> {
    return this.inTurn({ edited: this.keys.editorKeys, requested });
  }

  /** Keeps one side of a conflict, and puts the other in a backup. */
  async resolve(name: string, keep: Owner): Promise<void> {
    const { keys } = this;
    if (!keys.conflicts.has(name)) throw new InputError(`there is no conflict in ${quoted(name)}.`);
    const backup = this.backUp([[name, keep === "page" ? keys.track(name).keys() : keys.pageKeys(name)]]);
    keys.resolve(name, keep);
    this.saveNotes();
    this.options.report(`Kept the ${keep}'s keys in ${name}. The others are in ${backup}.`);
    await this.now();
  }

  /** Tells the author what became of tracks that changed on the disk. */
  describe(outcomes: ReadonlyMap<string, DiskOutcome>): void {
    const say = (outcome: DiskOutcome, message: (names: string[]) => string): void => {
      const names = [...outcomes.keys()].filter((name) => !isMarks(name) && outcomes.get(name) === outcome);
      if (names.length > 0) this.options.report(message(names));
    };
    const document = this.keys.store.document?.path;
    say("taken", (names) => `Reloaded ${counted(names.length, "track")}.`);
    say("unexported", (names) => {
      const remedy = "Export them from the editor, or restart to play the files.";
      return `Not reloading ${names.join(", ")}: the editor left keys there that are not exported. ${remedy}`;
    });
    say("page kept", (names) => {
      const remedy = "Open it again in the editor to see them there.";
      return `${document} was saved without the latest keys of ${listTracks(names)}. They are put back. ${remedy}`;
    });
    say("conflict", describeConflicts);
  }

  private inTurn(request: PassRequest): Promise<string[]> {
    const pass = this.passes.then(() => this.pass(request));
    this.passes = pass.then(
      () => this.passed.emit(undefined),
      // The editor's link reports a failed export itself.
      (error) => request.edited || this.passed.emit(messageOf(error)),
    );
    return pass;
  }

  private async pass({ edited, requested = [], isLook }: PassRequest): Promise<string[]> {
    const { keys } = this;
    const { store } = keys;
    const { base, tempo, report } = this.options;
    const began = performance.now();
    const wasBehind = store.isBehind;
    const changes = await store.read(!edited && !wasBehind);
    if (isLook && changes.length === 0) return [];
    const before = new Map(changes.map(({ track }) => [track, keys.pageKeys(track)]));
    const outcomes = new Map(changes.map((change) => [change.track, keys.takeFromDisk(change)]));
    this.describe(outcomes);
    const lost = [...before].filter(([name]) => !isMarks(name) && outcomes.get(name) === "overwrote the page");
    if (lost.length > 0) {
      const names = listTracks(lost.map(([name]) => name));
      report(`Another program replaced keys that the page made in ${names}. They are in ${this.backUp(lost)}.`);
    }
    this.saveNotes();

    const isMuted = ([name, sent]: [string, readonly Key[]]): boolean =>
      store.document?.content?.looks.get(name)?.muteValue !== undefined && looksMuted(sent);
    // The page may have changed a track while the export waited for its turn. That edit stored the editor's keys too.
    const current = new Map([...(edited ?? [])].filter(([name]) => !keys.notes.edits.has(name)));
    const unmuted = new Map([...current].filter((entry) => !isMuted(entry)));
    const exported = new Map([...requested.map((name) => [name, store.tracks.get(name).keys()] as const), ...unmuted]);
    const options = {
      tempo: tempo(),
      backUp: edited !== undefined || changes.length > 0,
      unmuted: [...unmuted.keys()],
      onProgress: edited && reportProgress("Exporting", report),
    };
    const backups = new Map<string, string>();
    const mention = (path: string, backup: string): void =>
      report(`Brought ${path === base ? describeBase(base) : path} up to date. The old keys are in ${backup}.`);
    try {
      await store.write(exported, keys.disputed, options, edited ? backups.set.bind(backups) : mention);
    } catch (error) {
      // Only an export that works names its own backup.
      for (const [path, backup] of backups) mention(path, backup);
      throw error;
    }
    keys.exported(current);
    // A pass with nothing to write says nothing about the time that a write takes.
    if (wasBehind) this.wait = waitAfter(performance.now() - began);
    return [...backups.values()];
  }

  /** Writes a backup of the demo's keys with other keys in some tracks, and gives its path. */
  private backUp(others: readonly (readonly [string, readonly Key[]])[]): string {
    const { bpm, rpb } = this.options.tempo();
    const document = { ...documentOf(this.keys.tracks.clone()), bpm, rpb };
    for (const [name, keys] of others) document.tracks.get(name).replace(keys);
    return new Snapshots(this.options.base, "backup").keep(formatDocument(document));
  }

  private saveNotes(): void {
    const { notes, store } = this.keys;
    for (const [name, edit] of notes.edits) {
      edit.isAtRisk ||= this.keys.hasEditor;
      edit.copy = store.base.isDocument || isMarks(name) ? this.keys.pageKeys(name) : undefined;
      edit.rival = this.keys.conflicts.has(name) ? this.keys.track(name).keys() : undefined;
    }
    notes.save();
  }
}

export function describeConflicts(names: readonly string[]): string {
  return (
    `Conflict: both the page and the editor have changed ${listTracks(names)}. The editor's keys play and the page's ` +
    "stay in the base, until you pick one side in the web client."
  );
}
