import { resolve } from "node:path";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { type Offline, RocketClient } from "../../../rocket/rocket-client.ts";
import type { Track } from "../../../rocket/track.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { counted } from "../../support/counted.ts";
import { messageOf } from "../../support/errors.ts";
import { exportTracks } from "./export-tracks.ts";
import { describeBase } from "./load-tracks.ts";
import { Recovery, type RecoveryOptions } from "./recovery.ts";
import { reportProgress } from "./report-progress.ts";
import { countKeys, summarize } from "./save-tracks.ts";

export interface EditorLinkOptions extends RecoveryOptions {
  readonly host: string;
  readonly port: number;
  onPause(paused: boolean): void;
  onSeek(row: number): void;
  /** `connected` changed. */
  onStateChange(): void;
  /** An export has reached the disk. */
  onExport?(): void;
}

const REMEDIES: Partial<Record<Offline["cause"], string>> = {
  "not-rocket": " Check the host and port settings.",
  "no-greeting": " Check the host and port settings.",
  "turned-away": " Close the other demo.",
};

/**
 * A demo's connection to a Rocket editor, and the safety of the keys that cross it: exports with backups, recovery of
 * what was never exported, and a word to the user whenever either matters. `tracks` must start as what `base` holds.
 */
export class EditorLink {
  readonly #options: EditorLinkOptions;
  readonly #client: RocketClient;
  readonly #recovery: Recovery;
  /** What has been said since the last editor left, so that retries stay quiet. */
  readonly #said = new Set<string>();
  #wasConnected = false;
  /** Whether the keys held are those of the base, untouched by any editor. */
  #pristine = true;
  #exports: Promise<void> = Promise.resolve();

  constructor(options: EditorLinkOptions) {
    this.#options = options;
    this.#recovery = new Recovery(options);
    this.#client = new RocketClient({
      tracks: options.tracks,
      host: options.host,
      port: options.port,
      onPause: (paused) => options.onPause(paused),
      onSeek: (row) => options.onSeek(row),
      onWarning: options.report,
      onConnect: () => this.#connect(),
      onOffline: (offline) => this.#goOffline(offline),
      onAnswers: (emptied) => this.#noteEmptied(emptied),
      onKeys: () => {
        this.#pristine &&= !this.#client.editorSentKeys;
        this.#recovery.touch();
      },
      onExport: () => this.#export(),
    });
    this.#recovery.mentionEarlier();
  }

  get connected(): boolean {
    return this.#client.connected;
  }

  /** A tap's track. Call it at any time, in the order that tracks should appear; repeating a name costs nothing. */
  request(name: string): Track {
    return this.#client.request(name);
  }

  /** Call it every frame of play and on local seeks. Sends only a changed whole row, and never the editor's own. */
  sendRow(row: number): void {
    this.#client.sendRow(row);
  }

  /** Resolves once every export so far has ended, well or not. */
  idle(): Promise<void> {
    return this.#exports;
  }

  /** Disconnects, and saves unexported keys before it returns. Safe to repeat, and in an `exit` handler. */
  close(): void {
    this.#client.close();
    this.#recovery.finish();
  }

  #sayOnce(topic: string, message: string): void {
    if (!this.#said.has(topic)) this.#options.report(message);
    this.#said.add(topic);
  }

  #connect(): void {
    this.#wasConnected = true;
    this.#recovery.begin();
    this.#sayOnce("connected", `Connected to the Rocket editor at ${this.#client.address}.`);
    this.#options.onStateChange();
  }

  #goOffline({ cause, message }: Offline): void {
    if (cause === "closed") this.#said.clear();
    const state = "Playing offline with the keys at hand, and retrying.";
    this.#sayOnce(cause, `${message}.${REMEDIES[cause] ?? ""} ${state}`);
    // Any cause has said that the demo is offline, and that is all there is to say of an absent editor.
    this.#said.add("unreachable");
    if (cause !== "protocol") this.#said.delete("connected");
    if (!this.#wasConnected) return;
    this.#wasConnected = false;
    this.#recovery.finish();
    this.#options.onStateChange();
  }

  #noteEmptied(emptied: readonly Track[]): void {
    const [first] = emptied;
    if (first === undefined) return;
    const { base, report } = this.#options;
    const others = emptied.length > 1 ? ` and ${counted(emptied.length - 1, "other track")}` : "";
    const lack = `The editor has no keys${this.#client.editorSentKeys ? ` for ${first.name}${others}` : ""}`;
    try {
      const path = this.#pristine && isDocumentPath(base) ? resolve(base) : this.#recovery.offer();
      report(`${lack}, but this demo had ${countKeys(emptied)}. To work on them, open ${path} in the editor.`);
    } catch (error) {
      report(`${lack}, but this demo had ${countKeys(emptied)}. They cannot be saved for it: ${messageOf(error)}.`);
    }
  }

  #export(): void {
    const edited = new TrackSet();
    for (const track of this.#client.requested) edited.get(track.name).replace(track.keys());
    const isBlank = !this.#client.editorSentKeys;
    this.#exports = this.#exports.then(() => this.#write(edited, isBlank));
  }

  async #write(edited: TrackSet, isBlank: boolean): Promise<void> {
    const { base, report, tempo } = this.#options;
    try {
      const onDisk = isBlank ? (await readTracks(base))?.tracks : undefined;
      if (onDisk && [...edited].some(({ name }) => onDisk.find(name)?.size)) {
        report(
          `Not exporting: the editor has no keys, and would erase those in ${describeBase(base)}. Open a document in it first.`,
        );
        return;
      }
      const backup = await exportTracks(base, edited, tempo(), { onProgress: reportProgress("Exporting", report) });
      this.#recovery.exported(edited);
      report(
        `Exported ${summarize(edited)} to ${describeBase(base)}.${backup ? ` The old keys are in ${backup}.` : ""}`,
      );
    } catch (error) {
      report(
        `The export to ${describeBase(base)} failed: ${messageOf(error).replace(/\.$/, "")}. Fix that and export again.`,
      );
      this.#recovery.finish();
      return;
    }
    this.#options.onExport?.();
  }
}
