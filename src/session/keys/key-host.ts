import { changeBetween, changesNothing, type KeyChange } from "../../../rocket/key-change.ts";
import type { RktSettings } from "../../rkt/rkt-settings.ts";
import type { Sequencer } from "../../rkt/sequencer.ts";
import { SCENE_TRACK } from "../../rkt/track-name.ts";
import { loadTracks } from "../../rkt/tracks/load-tracks.ts";
import { Emitter } from "../../support/event.ts";
import { report } from "../../support/report.ts";
import { type EditorEvent, EditorLink } from "./editor-link.ts";
import { KeySync } from "./key-sync.ts";
import type { Keys, Owner } from "./keys.ts";

/** The session's part that holds the keys: those of the base that the settings name, linked to the editor that they name. */
export class KeyHost {
  /** An editor or another program has changed keys. */
  readonly changedOutside = new Emitter<KeyChange>();
  /** The keys and their files have been compared, with what went wrong if anything did. */
  readonly synced = new Emitter<string | undefined>();
  readonly editorEvents = new Emitter<EditorEvent>();
  link: EditorLink | undefined;
  private taps: { readonly pipes: number; readonly names: ReadonlySet<string> } | undefined;

  private constructor(
    private readonly sequencer: Sequencer,
    private settings: RktSettings,
    private files: KeySync,
  ) {
    this.listenTo(files);
    sequencer.trackNeeded.subscribe((name) => {
      this.taps = undefined;
      if (this.isExposed(name)) this.link?.request(name);
    });
  }

  static async open(sequencer: Sequencer, settings: RktSettings): Promise<KeyHost> {
    return new KeyHost(sequencer, settings, await openFiles(sequencer, settings));
  }

  get keys(): Keys {
    return this.files.keys;
  }

  /** The base that is in use. It is not the demo's while that cannot be loaded. */
  get base(): string {
    return this.settings.base;
  }

  /** The scene track and the track of each running tap, in the order that an editor should show them. */
  get tapTracks(): ReadonlySet<string> {
    // A new pipe clears the cache through `trackNeeded`. A removed one shows in the number of pipes.
    const pipes = this.sequencer.stream.pipes.size;
    if (this.taps?.pipes !== pipes) this.taps = { pipes, names: new Set(this.sequencer.trackNames()) };
    return this.taps.names;
  }

  /** Whether an editor is offered a tap's track. One that it has been offered cannot be taken back. */
  isExposed(name: string): boolean {
    const { tracks, notes } = this.keys;
    const isWanted = name === SCENE_TRACK || notes.exposed.has(name) || Boolean(tracks.find(name)?.size);
    return this.settings.expose === "all" || isWanted || Boolean(this.link?.hasRequested(name));
  }

  /** Looks for the editor from now on, if the settings ask for that. */
  connect(): void {
    this.link?.close();
    this.link = this.settings.connect ? new EditorLink(this.files, this.settings) : undefined;
    this.link?.events.subscribe((event) => this.editorEvents.emit(event));
    for (const name of this.tapTracks) this.offer(name);
  }

  edit(changes: readonly KeyChange[]): void {
    if (changes.length === 0) return;
    this.files.edit(changes);
    for (const { track } of changes) this.offer(track);
  }

  expose(name: string): void {
    this.keys.notes.exposed.add(name);
    this.keys.notes.save();
    this.offer(name);
  }

  resolve(name: string, keep: Owner): Promise<void> {
    return this.files.resolve(name, keep);
  }

  sync(): Promise<void> {
    return this.files.look();
  }

  /** Takes newer settings. `lock` is called before other files are taken over, and may throw to keep the old ones. */
  async follow(settings: RktSettings, lock: () => Promise<void>): Promise<void> {
    const was = this.settings;
    const differs = (...fields: (keyof RktSettings)[]): boolean => fields.some((it) => was[it] !== settings[it]);
    if (differs("base", "document")) await this.switchFiles(settings, lock);
    this.settings = settings;
    if (differs("base", "document", "connect", "host", "port")) this.connect();
    else if (differs("expose")) for (const name of this.tapTracks) this.offer(name);
  }

  async close(): Promise<void> {
    await this.files.finish();
    this.link?.close();
  }

  /** Closing the link puts unexported keys in a recovery file, so a new base loses none. */
  private async switchFiles(settings: RktSettings, lock: () => Promise<void>): Promise<void> {
    const { found, lookedAt } = await loadTracks(settings.base, report);
    await this.files.finish();
    await lock();
    this.link?.close();
    const before = this.sequencer.tracks.clone();
    this.files = await openFiles(this.sequencer, settings);
    this.listenTo(this.files);
    for (const track of this.sequencer.tracks) {
      const change = changeBetween(track.name, before.get(track.name).keys(), track.keys());
      if (!changesNothing(change)) this.changedOutside.emit(change);
    }
    report(`${found ? "Playing the" : "There are no"} tracks at ${lookedAt}.`);
    await this.sync();
  }

  private listenTo(files: KeySync): void {
    files.passed.subscribe((problem) => this.synced.emit(problem));
    files.keys.changedOutside.subscribe((change) => {
      this.offer(change.track);
      this.changedOutside.emit(change);
    });
  }

  private offer(name: string): void {
    if (this.link && this.tapTracks.has(name) && this.isExposed(name)) this.link.request(name);
  }
}

function openFiles(sequencer: Sequencer, { base, document }: RktSettings): Promise<KeySync> {
  return KeySync.open({ base, document, report, tracks: sequencer.tracks, tempo: () => sequencer.tempo });
}
