import { type Offline, RocketClient } from "../../../rocket/rocket-client.ts";
import type { Track } from "../../../rocket/track.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { countKeys } from "../../rkt/tracks/save-tracks.ts";
import { counted } from "../../support/counted.ts";
import { messageOf } from "../../support/errors.ts";
import { Emitter, type Unsubscribe } from "../../support/event.ts";
import { describeConflicts, type KeySync, listTracks } from "./key-sync.ts";
import { Recovery } from "./recovery.ts";

export type EditorEvent =
  | { readonly type: "pause"; readonly paused: boolean }
  | { readonly type: "seek"; readonly row: number }
  | { readonly type: "online" | "offline" | "exported" };

const REMEDIES: Partial<Record<Offline["cause"], string>> = {
  "not-rocket": " Check the host and port settings.",
  "no-greeting": " Check the host and port settings.",
  "turned-away": " Close the other demo.",
};

/** An editor that opens a document sends it key by key, so the two sides differ for a moment on the way to agreeing. */
const QUIET_MILLISECONDS = 300;

/**
 * A demo's connection to a Rocket editor, and the safety of the keys that cross it: exports with backups, recovery of
 * what was never exported, and a word to the user whenever either matters.
 */
export class EditorLink {
  readonly events = new Emitter<EditorEvent>();
  readonly #sync: KeySync;
  /** It has tracks of its own, which hold what the editor has. */
  readonly #client: RocketClient;
  readonly #recovery: Recovery;
  readonly #unsubscribe: Unsubscribe;
  /** What has been said since the last editor left, so that retries stay quiet. */
  readonly #said = new Set<string>();
  /** The tracks that the latest messages changed. A burst of them is taken as one change. */
  readonly #arrived = new Set<Track>();
  #quiet: NodeJS.Timeout | undefined;

  constructor(sync: KeySync, { host, port }: { readonly host: string; readonly port: number }) {
    this.#sync = sync;
    this.#recovery = new Recovery({ ...sync.options, isStored: () => sync.keys.unexported.size === 0 });
    this.#unsubscribe = sync.passed.subscribe(() => this.#recovery.stored());
    this.#client = new RocketClient({
      host,
      port,
      onPause: (paused) => this.events.emit({ type: "pause", paused }),
      onSeek: (row) => this.events.emit({ type: "seek", row }),
      onWarning: sync.options.report,
      onConnect: () => this.#connect(),
      onOffline: (offline) => this.#goOffline(offline),
      onAnswers: (lacking) => this.#offerKeys(lacking),
      onKeys: (tracks) => {
        if (this.#arrived.size === 0) queueMicrotask(() => this.#takeKeys());
        for (const track of tracks) this.#arrived.add(track);
      },
      onExport: () => void this.#export(),
    });
    this.#recovery.mentionEarlier();
  }

  get connected(): boolean {
    return this.#client.connected;
  }

  hasRequested(name: string): boolean {
    return this.#client.tracks.find(name) !== undefined;
  }

  /** Asks for a track. Call it in the order that tracks should appear; repeating a name costs nothing. */
  request(name: string): void {
    if (this.hasRequested(name)) return;
    const track = this.#client.request(name);
    // Of a track that the page has just begun, it is no news that the editor lacks it.
    if (!this.#sync.keys.notes.edits.has(name)) this.#expect(track);
  }

  /** Call it every frame of play and on local seeks. Sends only a changed whole row, and never the editor's own. */
  sendRow(row: number): void {
    this.#client.sendRow(row);
  }

  /** Disconnects, and saves unexported keys before it returns. Safe to repeat, and in an `exit` handler. */
  close(): void {
    this.#client.close();
    this.#leave();
    this.#unsubscribe();
  }

  /** The client compares an answer with the keys that it holds, to tell one that was cut short or is missing. */
  #expect(track: Track): void {
    track.replace(this.#sync.keys.track(track.name).keys());
  }

  #sayOnce(topic: string, message: string): void {
    if (!this.#said.has(topic)) this.#sync.options.report(message);
    this.#said.add(topic);
  }

  #connect(): void {
    for (const track of this.#client.requested) this.#expect(track);
    this.#sync.keys.editorConnected();
    if (this.#sync.keys.notes.edits.size > 0) void this.#sync.now();
    this.#recovery.begin();
    this.#sayOnce("connected", `Connected to the Rocket editor at ${this.#client.address}.`);
    this.events.emit({ type: "online" });
  }

  #goOffline({ cause, message }: Offline): void {
    if (cause === "closed") this.#said.clear();
    const state = "Playing offline with the keys at hand, and retrying.";
    this.#sayOnce(cause, `${message}.${REMEDIES[cause] ?? ""} ${state}`);
    // The author now knows that the demo is offline, so the retries that find no editor say nothing more.
    this.#said.add("unreachable");
    if (cause !== "protocol") this.#said.delete("connected");
    if (!this.#sync.keys.hasEditor) return;
    this.#leave();
    this.events.emit({ type: "offline" });
  }

  #leave(): void {
    this.#takeKeys();
    this.#reportDifferences();
    this.#recovery.finish();
    this.#sync.describe(this.#sync.keys.editorLeft());
  }

  #takeKeys(): void {
    if (this.#arrived.size === 0) return;
    const { keys } = this.#sync;
    const [edited, conflicts] = [keys.notes.edits.size, keys.conflicts.size];
    for (const track of this.#arrived) keys.takeFromEditor(track.name, track.keys());
    this.#arrived.clear();
    this.#recovery.saveSoon();
    if (keys.notes.edits.size !== edited || conflicts + keys.conflicts.size > 0) this.#sync.soon();
    this.#quiet ??= setTimeout(() => this.#reportDifferences(), QUIET_MILLISECONDS).unref();
    this.#quiet.refresh();
  }

  /** Names each track once in which the editor has other keys than the page made. */
  #reportDifferences(): void {
    if (!this.#quiet) return;
    clearTimeout(this.#quiet);
    this.#quiet = undefined;
    const { keys, options } = this.#sync;
    const say = (topic: string, names: string[], message: (names: string[]) => string): void => {
      const news = names.filter((name) => !this.#said.has(`${topic} ${name}`));
      for (const name of news) this.#said.add(`${topic} ${name}`);
      if (news.length > 0) options.report(message(news));
    };
    for (const name of keys.notes.edits.keys()) if (!keys.conflicts.has(name)) this.#said.delete(`conflict ${name}`);
    say("conflict", [...keys.conflicts.keys()], describeConflicts);
    const isOlder = (name: string): boolean => !keys.conflicts.has(name) && !!this.#client.tracks.find(name)?.size;
    say("older", [...keys.notes.edits.keys()].filter(isOlder), (names) => {
      return `The editor has older keys for ${listTracks(names)} than the page, whose keys play. ${this.#howToOpen()}`;
    });
  }

  #offerKeys(lacking: readonly Track[]): void {
    const [first] = lacking;
    if (first === undefined) return;
    const others = lacking.length > 1 ? ` and ${counted(lacking.length - 1, "other track")}` : "";
    const lack = `The editor has no keys${this.#client.editorSentKeys ? ` for ${first.name}${others}` : ""}`;
    this.#sync.options.report(`${lack}, but this demo had ${countKeys(lacking)}, which play on. ${this.#howToOpen()}`);
  }

  #howToOpen(): string {
    const { store, unexported } = this.#sync.keys;
    try {
      const isCurrent = unexported.size === 0 && store.document?.content;
      return `To work on them, open ${isCurrent ? store.document?.path : this.#recovery.offer()} in the editor.`;
    } catch (error) {
      return `They cannot be saved for it: ${messageOf(error)}.`;
    }
  }

  async #export(): Promise<void> {
    this.#takeKeys();
    const { keys, options } = this.#sync;
    const { report } = options;
    const where = [describeBase(options.base), ...(options.document ? [options.document] : [])].join(" and ");
    const requested = Array.from(this.#client.requested, ({ name }) => name);
    const isUnknown = (name: string): boolean => keys.store.tracks.get(name).size > 0 && !keys.notes.edits.has(name);
    if (!this.#client.editorSentKeys && requested.some(isUnknown)) {
      report(`Not exporting: the editor has none of the keys in ${where}. Open a document in it first.`);
      return;
    }
    const conflicts = [...keys.conflicts.keys()];
    const size = `${counted(requested.length, "track")}, ${counted(countKeys(requested.map((name) => keys.track(name))), "key")}`;
    try {
      const [backup] = await this.#sync.export(requested);
      this.#recovery.stored();
      report(`Exported ${size} to ${where}.${backup ? ` The old keys are in ${backup}.` : ""}`);
      if (conflicts.length > 0) report(`The export left some tracks out. ${describeConflicts(conflicts)}`);
    } catch (error) {
      report(`The export to ${where} failed: ${messageOf(error).replace(/\.$/, "")}. Fix that and export again.`);
      this.#recovery.finish();
      return;
    }
    this.events.emit({ type: "exported" });
  }
}
