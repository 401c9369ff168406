import { resolve, sep } from "node:path";
import { showsChange } from "../../rocket/key-change.ts";
import type { AuthorModules } from "../authors/author-modules.ts";
import { shownPath } from "../authors/module-files.ts";
import type { Demo } from "../rkt/demo/demo.ts";
import type { Answers, Unrecorded } from "../rkt/follow/questions.ts";
import type { WriterLock } from "../rkt/lock/writer-lock.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import { printModuleSettings } from "../rkt/table/print-demo.ts";
import type { Stale } from "../rkt/table/slots.ts";
import { notePath } from "../rkt/tracks/notes-folder.ts";
import type { Catalog } from "../settings/param-types.ts";
import type { Setup } from "../settings/setup.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { Emitter } from "../support/event.ts";
import { report } from "../support/report.ts";
import { type Change, changesText, isEmpty, NO_CHANGE, reversed } from "./change.ts";
import { DemoText, type Made } from "./demo-text.ts";
import { describeChange, describeReload, describeSettings } from "./describe-change.ts";
import { checkMusicPath } from "./edits/configure.ts";
import { Draft } from "./edits/draft.ts";
import type { Edit, EditResult } from "./edits/edit.ts";
import { makeEdit, needsDemoFile } from "./edits/make-edit.ts";
import { type Direction, History } from "./history.ts";
import { KeyHost } from "./keys/key-host.ts";
import type { Owner } from "./keys/keys.ts";
import type { Player } from "./player.ts";
import { Playhead } from "./playhead.ts";
import { type DemoProduction, writtenFiles } from "./production.ts";
import type { Reloader } from "./reload/reloader.ts";

/** What can be broken on the disk. The first is shown first: a broken module may be why a scene does not resolve. */
const PARTS = ["modules", "scenes", "assets", "base", "keys", "music"] as const;

export interface SessionOptions {
  readonly production: DemoProduction;
  /** It must be showing the production's scenes. */
  readonly sequencer: Sequencer;
  readonly player: Player;
  /** It must hold the production's files. The session releases it. */
  readonly lock: WriterLock;
}

/**
 * The one owner of a demo that is being edited. Whatever a client, the disk or an editor does reaches it as a `Change`.
 * A client's is checked, saved, applied and put in the history before the call returns, or throws and changes nothing.
 */
export class Session {
  /** The scenes, the settings or the modules are others. The sequencer's revision tells of keys. */
  readonly changed = new Emitter();
  readonly sequencer: Sequencer;
  readonly player: Player;
  readonly playhead: Playhead;
  private readonly text: DemoText;
  private readonly lock: WriterLock;
  private readonly history = new History(report);
  private readonly problems = new Map<(typeof PARTS)[number], string>();
  private reloader: Reloader | undefined;
  /** The work that new settings call for, such as decoding the music. */
  private following: Promise<void> = Promise.resolve();

  private constructor(
    { production, sequencer, player, lock }: SessionOptions,
    /** Clients read it. Its keys change only through the session. */
    readonly keyHost: KeyHost,
  ) {
    [this.sequencer, this.player, this.lock] = [sequencer, player, lock];
    this.text = new DemoText(production, sequencer);
    this.playhead = new Playhead(player, sequencer, () => keyHost.link);
    if (this.file !== undefined) this.history.keepIn(notePath(this.file, "history"));
    keyHost.editorEvents.subscribe((event) => this.playhead.follow(event));
    keyHost.changedOutside.subscribe((change) => this.history.recordOutside({ ...NO_CHANGE, keys: [change] }));
    keyHost.synced.subscribe((problem) => this.setProblem("keys", problem));
  }

  /** Takes over the demo's files. It connects to nothing yet. */
  static async open(options: SessionOptions): Promise<Session> {
    const session = new Session(options, await KeyHost.open(options.sequencer, options.production.demo.settings));
    await session.reloadKeys();
    return session;
  }

  /** Follows the demo's files and these modules' from now on. */
  async watch(authors: AuthorModules): Promise<void> {
    const { Reloader } = await import("./reload/reloader.ts");
    this.reloader = new Reloader(this, authors);
    await this.reloader.start();
  }

  async close(): Promise<void> {
    await this.reloader?.close();
    await this.settled();
    await this.keyHost.close();
    this.lock.release();
  }

  get demo(): Omit<Demo, "scenes"> {
    return this.text.production.demo;
  }

  get title(): string {
    return this.text.production.title;
  }

  /** In order of slot. An edit makes a new map, in which the scenes that it left alone are the same objects. */
  get scenes(): ReadonlyMap<number, Setup> {
    return this.text.slots.setups;
  }

  /** Where edits are written. Undefined where the scenes came from the command line, until `saveAs`. */
  get file(): string | undefined {
    return this.text.file;
  }

  /** The value of `--module` that shows these scenes. */
  get moduleSettings(): string {
    return printModuleSettings(this.text.production.demo, this.scenes);
  }

  /** What is wrong with a file or a module on the disk, while its last good version runs. */
  get problem(): string | undefined {
    return PARTS.map((part) => this.problems.get(part)).find((problem) => problem !== undefined);
  }

  /** What is followed after edits on disk, and the demo file does not say yet. */
  get unrecorded(): Unrecorded | undefined {
    return this.text.follower.unrecorded;
  }

  can(direction: Direction): boolean {
    return this.history.next(direction) !== undefined;
  }

  /** Makes edits in order, as one step of history, or as more of the step that the same `gesture` began. */
  edit(edits: readonly Edit[], gesture?: string): EditResult {
    const slots = edits.flatMap((edit) => (edit.type !== "duplicate" && "slot" in edit ? (edit.slot ?? []) : []));
    const bpm = this.text.settings.get("bpm");
    if (edits.some((edit) => needsDemoFile(edit, bpm))) this.catchUp(slots);
    const draft = this.draft();
    const results = edits.map((edit) => makeEdit(draft, edit));
    const { change, orphanedTracks } = this.make(draft.change);
    if (changesText(change)) this.text.follower.departed = draft.departed;
    if (!isEmpty(change)) this.history.record(change, gesture);
    const message = results.length === 1 ? results[0]?.message : `Changed ${describeChange(change)}.`;
    return Object.assign({}, ...results, { orphanedTracks, message });
  }

  travel(direction: Direction): EditResult {
    const step = this.history.next(direction);
    if (!step) throw new InputError(`there is nothing to ${direction}.`);
    const [change, opposite] = direction === "undo" ? [reversed(step), step] : [step, reversed(step)];
    const slots = change.scenes.map(({ name }) => name);
    if (changesText(change)) this.catchUp(slots);
    const { keys } = this.keyHost;
    const what = describeChange(change);
    if (!this.text.fits(change) || !opposite.keys.every((part) => showsChange(keys.track(part.track), part))) {
      this.history.forget((other) => other === step);
      throw new InputError(`another program has changed ${what} since, so that step is dropped from the history.`);
    }
    for (const { track } of change.keys) keys.checkOwner(track);
    const { orphanedTracks } = this.make(change);
    this.history.move(direction);
    return {
      slot: slots[0],
      orphanedTracks,
      message: `${direction === "undo" ? "Undid" : "Redid"} the edit of ${what}.`,
    };
  }

  /** Records the `unrecorded` moves in the demo file, or goes by the file as it is. Neither is a step to undo. */
  settleMoves({ answers, discard }: { readonly answers?: Answers; readonly discard?: boolean }): EditResult {
    this.catchUp([]);
    if (!this.unrecorded) return { message: "There are no moves to record." };
    const { change, orphanedTracks } = discard
      ? { change: NO_CHANGE, orphanedTracks: this.text.discardMoves() }
      : this.text.recordMoves(answers);
    this.history.recordOutside(change);
    this.followText();
    return {
      orphanedTracks,
      message: discard ? `Keys go by what ${this.file} says.` : `Recorded the moves in ${this.file}.`,
    };
  }

  /** Shows a scene whatever the scene track says. A pin is not saved, and not undone. */
  pin(slot: number | undefined): void {
    if (slot !== undefined) this.draft().sceneAt(slot);
    this.sequencer.pinned = slot;
  }

  /** Offers a track to the editor, whatever the `expose` setting says. */
  expose(track: string): void {
    this.draft().checkTrack(track);
    this.keyHost.expose(track);
  }

  /** Keeps one side's keys in a track that both the page and the editor have changed. The other's go to a backup. */
  resolve(track: string, keep: Owner): Promise<void> {
    return this.keyHost.resolve(track, keep);
  }

  /** Throws unless a client may make this file the music. It is then ready to play. */
  async checkMusic(path: string): Promise<void> {
    checkMusicPath(this.text, path);
    await this.player.music.decode(resolve(this.demo.folder, path));
  }

  /** Writes a new demo file in the demo's folder, which takes the edits from now on. */
  saveAs(name: string): void {
    this.text.saveAs(name);
    this.history.keepIn(notePath(this.file ?? name, "history"));
    void this.attempt("base", () => this.lock.hold(writtenFiles(this.demo)));
    this.followText();
  }

  /** Resolves once the music, the base and the editor are those that the settings name. */
  async settled(): Promise<void> {
    for (let awaited: Promise<void> | undefined; awaited !== this.following; await awaited) awaited = this.following;
  }

  /** Takes in the demo file, with the modules as they are now. */
  reloadText(catalog: Catalog): void {
    const before = this.scenes;
    let orphanedTracks: string[] = [];
    try {
      orphanedTracks = this.reread(catalog)?.orphanedTracks ?? [];
    } catch (error) {
      try {
        if (catalog !== this.text.production.catalog) orphanedTracks = this.text.remake(catalog);
      } catch {
        // The running scenes do not fit the new modules either, so the old ones stay.
      }
      throw error;
    } finally {
      for (const line of describeReload(before, this.scenes, orphanedTracks)) report(line);
      this.followText();
    }
  }

  /** Makes scenes again with the same settings. */
  remakeScenes(stale: Stale): void {
    this.text.remake(this.text.production.catalog, stale);
    this.followText();
  }

  /** Takes in the files of keys. Those of a new base that could not be loaded are tried again. */
  async reloadKeys(): Promise<void> {
    if (this.problems.has("base")) this.followText();
    await this.settled();
    await this.keyHost.sync();
  }

  /** Runs the loading of one part, and shows what it throws until it next works. */
  async attempt(part: (typeof PARTS)[number], load: () => unknown): Promise<void> {
    try {
      await load();
      this.setProblem(part, undefined);
    } catch (error) {
      this.setProblem(part, messageOf(error));
    }
  }

  private draft(): Draft {
    return new Draft(this.text, this.keyHost.keys, this.sequencer, () => this.keyHost.tapTracks);
  }

  private make(change: Change): Made {
    if (change.keys.length > 0 && this.keyHost.base !== this.demo.settings.base) {
      const cause = this.problems.get("base") ?? "Try again.";
      throw new InputError(`keys cannot be changed until the demo's new base is loaded. ${cause}`);
    }
    const editKeys = (): void => this.keyHost.edit(change.keys);
    if (!changesText(change)) {
      editKeys();
      return { change, orphanedTracks: [] };
    }
    const made = this.text.make(change, editKeys);
    this.followText();
    return made;
  }

  /** Takes in what others have saved. Refuses where that is broken, or has changed a scene about to be edited. */
  private catchUp(slots: readonly number[]): void {
    const made = this.file === undefined ? undefined : this.reread();
    if (!made || isEmpty(made.change)) return;
    this.followText();
    const slot = made.change.scenes.find(({ name }) => slots.includes(name))?.name;
    if (slot === undefined) return;
    throw new InputError(`scene ${slot} was changed in ${this.file} just now. Look at it, and try again.`);
  }

  private reread(catalog?: Catalog): Made | undefined {
    const before = this.text.production;
    const made = this.text.reread(catalog);
    if (made) this.history.recordOutside(made.change);
    for (const line of describeSettings(before, this.text.production)) report(line);
    return made;
  }

  /** Brings all else into line with the scenes and the settings. */
  private followText(): void {
    this.playhead.setTempo(this.demo.settings.tempo);
    this.following = this.following.then(async () => {
      const { settings } = this.demo;
      await this.attempt("base", () => this.keyHost.follow(settings, () => this.lock.hold(writtenFiles(this.demo))));
      await this.attempt("music", () => this.player.music.play(settings.music));
    });
    this.changed.emit();
  }

  private setProblem(part: (typeof PARTS)[number], problem: string | undefined): void {
    const before = this.problem;
    if (problem === undefined) this.problems.delete(part);
    else this.problems.set(part, problem);
    const shown = this.problem;
    if (shown === before) return;
    report(shown === undefined ? "All files are good again." : `${shown}\nThe last good version keeps playing.`);
    this.player.notice = shown?.replaceAll(`${shownPath(this.demo.folder)}${sep}`, "");
    this.player.redraw();
  }
}
