import { EditorSession, type SessionEvents } from "./editor-session.ts";
import { MAX_ROW } from "./limits.ts";
import type { Track } from "./track.ts";
import { nameFault } from "./track-name.ts";
import { TrackSet } from "./track-set.ts";
import { editorAddress, openTransport, type Transport } from "./transport.ts";
import { encodeMessage, ProtocolError, WireDecoder } from "./wire.ts";

/** Why there is no editor. `closed` and `protocol` end a connection; the others are failed attempts. */
export interface Offline {
  readonly cause: "unreachable" | "no-greeting" | "not-rocket" | "turned-away" | "protocol" | "closed";
  /** The cause in words, with the address. */
  readonly message: string;
}

export interface RocketClientOptions extends SessionEvents {
  /** The keys to play until an editor answers. The client updates this set in place. */
  readonly tracks?: TrackSet;
  /** A name, an address or a ws:// URL. Default: localhost. */
  readonly host?: string;
  /** Default: 1338, or 1339 for WebSocket. */
  readonly port?: number;
  /** How long to wait for a greeting before trying again. Default: 2000. */
  readonly greetingTimeoutMs?: number;
  /** Called for every failed attempt and lost connection. */
  onOffline?(offline: Offline): void;
  /** Tracks cannot be asked of an editor; said once for each cause. They keep the keys that they have. */
  onWarning?(message: string): void;
}

const RETRY_MS = 500;
/** RocketEditor overruns fixed buffers past these. */
const MAX_TRACKS = 8192;
const MAX_GROUP_BYTES = 255;
const CAUSES: Record<Offline["cause"], (address: string) => string> = {
  unreachable: (address) => `No Rocket editor at ${address}`,
  "no-greeting": (address) =>
    `${address} accepts connections but sends no greeting: it is busy, or not a Rocket editor`,
  "not-rocket": (address) => `${address} is not a Rocket editor`,
  "turned-away": (address) => `${address} turned this demo away: an editor takes one demo at a time`,
  protocol: (address) => `Disconnected from the editor at ${address}, which broke the protocol`,
  closed: (address) => `The editor at ${address} went away`,
};

/**
 * Keeps tracks in step with a Rocket editor. It never blocks, connects by itself and tries again twice a second until
 * closed. While an editor is connected its keys are the truth; when it goes, they stay.
 */
export class RocketClient {
  readonly tracks: TrackSet;
  /** `host:port`, or the WebSocket URL. */
  readonly address: string;
  readonly #options: RocketClientOptions;
  readonly #requested = new Set<Track>();
  readonly #refused = new Set<Track>();
  /** How many tracks were refused, by cause. */
  readonly #refusals = new Map<string, number>();
  #transport: Transport | undefined;
  #session: EditorSession | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: RocketClientOptions = {}) {
    this.#options = options;
    this.tracks = options.tracks ?? new TrackSet();
    this.address = editorAddress(options.host, options.port);
    this.#connect();
  }

  get connected(): boolean {
    return this.#session?.accepted ?? false;
  }

  /** Whether the connected editor has sent any key. One that has not would export nothing but empty tracks. */
  get editorSentKeys(): boolean {
    return this.#session?.sentKeys ?? false;
  }

  /** The tracks that follow the editor, in the order of their requests. */
  get requested(): ReadonlySet<Track> {
    return this.#requested;
  }

  /** The track of this name, asked of this editor and every later one. Repeating a name sends nothing. */
  request(name: string): Track {
    const track = this.tracks.get(name);
    if (this.#requested.has(track) || this.#refused.has(track)) return track;
    const fault = nameFault(name) ?? this.#editorFault(name);
    if (fault === undefined) {
      this.#requested.add(track);
      this.#session?.request(track);
    } else {
      this.#refused.add(track);
      this.#warn(name, fault);
    }
    return track;
  }

  /** Moves the editor's cursor. Call it every frame: it sends only a whole row that the editor does not have. */
  sendRow(row: number): void {
    if (!Number.isNaN(row)) this.#session?.sendRow(Math.min(MAX_ROW, Math.max(0, Math.floor(row))));
  }

  /** Disconnects for good. The keys stay. */
  close(): void {
    clearTimeout(this.#timer);
    this.#transport?.close();
    this.#transport = undefined;
    this.#session?.end();
    this.#session = undefined;
  }

  /** Each cause is reported once. The other tracks that it keeps out in the same turn are only counted. */
  #warn(name: string, fault: string): void {
    const earlier = this.#refusals.get(fault) ?? 0;
    this.#refusals.set(fault, earlier + 1);
    if (earlier > 0) return;
    const shown = JSON.stringify(name.slice(0, 80));
    this.#options.onWarning?.(`The track ${shown} is kept from the editor: ${fault}.`);
    queueMicrotask(() => {
      const count = this.#refusals.get(fault) ?? 1;
      if (count > 1)
        this.#options.onWarning?.(`That keeps ${count} tracks from it, from ${shown} on. Their keys still play.`);
    });
  }

  #editorFault(name: string): string | undefined {
    if (this.#requested.size >= MAX_TRACKS) return `editors hold at most ${MAX_TRACKS} tracks`;
    const group = /^([^:#]*)[:#]/.exec(name)?.[1] ?? "";
    if (Buffer.byteLength(group) > MAX_GROUP_BYTES) return `more than ${MAX_GROUP_BYTES} bytes precede its first ":"`;
    return undefined;
  }

  #connect(): void {
    const { host, port, greetingTimeoutMs = 2000 } = this.#options;
    const decoder = new WireDecoder("editor");
    let opened = false;
    const isCurrent = (): boolean => this.#transport === transport;
    const transport: Transport = openTransport(
      {
        onOpen: () => {
          opened = true;
        },
        onData: (bytes) => {
          try {
            for (const message of decoder.push(bytes)) {
              if (!isCurrent()) return;
              if (message.kind === "greeting") this.#begin(transport);
              else this.#session?.receive(message);
            }
          } catch (error) {
            if (!(error instanceof ProtocolError)) throw error;
            if (isCurrent()) this.#fail(this.#session ? "protocol" : "not-rocket", error.message);
          }
        },
        onClose: (error) => {
          if (!isCurrent()) return;
          const hungUp = error === undefined || error.code === "ECONNRESET" || error.code === "EPIPE";
          if (this.connected) this.#fail("closed");
          else if (hungUp) this.#fail("turned-away");
          else if (opened) this.#fail("not-rocket", error.message);
          else this.#fail("unreachable", error.code === "ECONNREFUSED" ? undefined : error.message || error.code);
        },
      },
      host,
      port,
    );
    this.#transport = transport;
    this.#timer = setTimeout(() => this.#fail(opened ? "no-greeting" : "unreachable"), greetingTimeoutMs);
  }

  #begin(transport: Transport): void {
    clearTimeout(this.#timer);
    this.#session = new EditorSession((message) => transport.send(encodeMessage(message)), this.#options);
    for (const track of this.#requested) this.#session.request(track);
  }

  #fail(cause: Offline["cause"], detail?: string): void {
    this.close();
    this.#timer = setTimeout(() => this.#connect(), RETRY_MS);
    const message = CAUSES[cause](this.address) + (detail === undefined ? "" : ` (${detail})`);
    this.#options.onOffline?.({ cause, message });
  }
}
