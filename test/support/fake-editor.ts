import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import {
  EDITOR_GREETING,
  encodeMessage,
  type KeyType,
  type Message,
  TrackSet,
  WireDecoder,
} from "../../rocket/index.ts";
import { eventually } from "./eventually.ts";

/** Keys by track name, as `tracks dump --json` prints them. */
export type KeyTable = Record<string, readonly (readonly [row: number, value: number, type?: KeyType])[]>;

export function tracksOf(table: KeyTable): TrackSet {
  const tracks = new TrackSet();
  for (const [name, keys] of Object.entries(table)) {
    tracks.get(name).replace(keys.map(([row, value, type = 0]) => ({ row, value, type })));
  }
  return tracks;
}

export function tableOf(tracks: TrackSet): KeyTable {
  return Object.fromEntries(
    Array.from(tracks, (track) => [track.name, track.keys().map((k) => [k.row, k.value, k.type])]),
  );
}

export interface FakeEditorOptions {
  readonly keys?: KeyTable;
  /** Default: a free one. */
  readonly port?: number;
  readonly webSocket?: boolean;
  readonly greetingDelayMs?: number;
  /** How a second demo is refused: before the greeting as Qt does (the default), or at its first request as emoon does. */
  readonly turnsAway?: "at-once" | "after-greeting";
}

interface Peer {
  send(bytes: Uint8Array): void;
  close(): void;
}

/** A Rocket editor on a real loopback socket. Like the real ones it starts paused, and takes one demo at a time. */
export class FakeEditor {
  readonly tracks: TrackSet;
  /** The names that the current demo has requested, by index. */
  requests: string[] = [];
  /** Every row that any demo has sent. */
  readonly rows: number[] = [];
  /** How many demos were greeted and kept, and how many were refused. */
  connections = 0;
  turnedAway = 0;
  port = 0;
  readonly #options: FakeEditorOptions;
  readonly #peers = new Set<Peer>();
  #server: Server | WebSocketServer | undefined;
  #demo: Peer | undefined;
  #paused = true;
  #row = 0;

  private constructor(options: FakeEditorOptions) {
    this.#options = options;
    this.tracks = tracksOf(options.keys ?? {});
  }

  /** Listens until `close()` or the end of the running test. */
  static async start(options: FakeEditorOptions = {}): Promise<FakeEditor> {
    const editor = new FakeEditor(options);
    await editor.#listen();
    onTestFinished(() => editor.close());
    return editor;
  }

  get connected(): boolean {
    return this.#demo !== undefined;
  }

  /** Resolves once a demo is connected and has requested all of these. */
  async waitForRequests(...names: string[]): Promise<void> {
    await eventually(() => {
      const missing = names.filter((name) => !this.requests.includes(name));
      if (!this.connected || missing.length > 0)
        throw new Error(`No demo has requested ${missing}; got ${this.requests}`);
    });
  }

  setKey(name: string, row: number, value: number, type: KeyType = 0): void {
    const key = { row, value, type };
    this.tracks.get(name).set(key);
    const track = this.requests.indexOf(name);
    if (track >= 0) this.#send({ kind: "set-key", track, key });
  }

  deleteKey(name: string, row: number): void {
    this.tracks.get(name).delete(row);
    const track = this.requests.indexOf(name);
    if (track >= 0) this.#send({ kind: "delete-key", track, row });
  }

  pause(paused = true): void {
    this.#paused = paused;
    this.#send({ kind: "pause", paused });
  }

  seek(row: number): void {
    this.#row = row;
    this.#send({ kind: "set-row", row });
  }

  /** Remote Export. */
  export(): void {
    this.#send({ kind: "save-tracks" });
  }

  sendBytes(bytes: Uint8Array): void {
    this.#demo?.send(bytes);
  }

  /** Drops the demo after what has been sent, and goes on listening. */
  disconnect(): void {
    this.#demo?.close();
    this.#demo = undefined;
  }

  async close(): Promise<void> {
    const server = this.#server;
    this.#server = undefined;
    for (const peer of this.#peers) peer.close();
    await new Promise((done) => (server ? server.close(done) : done(undefined)));
  }

  async #listen(): Promise<void> {
    const address = { host: "127.0.0.1", port: this.#options.port ?? 0 };
    const server = this.#options.webSocket
      ? new WebSocketServer(address).on("connection", (socket) => {
          const peer = { send: (bytes: Uint8Array) => socket.send(bytes), close: () => socket.close() };
          const receive = this.#accept(peer);
          let first = true;
          socket.on("message", (data: Buffer, isBinary) => {
            // Qt hears the greeting only as text, and everything else only as binary.
            if (isBinary !== first) receive(data);
            first = false;
          });
          socket.on("error", () => {}).on("close", () => this.#forget(peer));
        })
      : createServer({ noDelay: true }, (socket) => {
          const peer = { send: (bytes: Uint8Array) => socket.write(bytes), close: () => socket.destroySoon() };
          socket.on("data", this.#accept(peer));
          socket.on("error", () => {}).on("close", () => this.#forget(peer));
        }).listen(address);
    this.#server = server;
    await once(server, "listening");
    this.port = (server.address() as AddressInfo).port;
  }

  #accept(peer: Peer): (bytes: Uint8Array) => void {
    this.#peers.add(peer);
    const refuse = (): void => {
      if (this.#peers.delete(peer)) this.turnedAway++;
      peer.close();
    };
    if (this.#demo && this.#options.turnsAway !== "after-greeting") {
      refuse();
      return () => {};
    }
    const decoder = new WireDecoder("demo");
    return (bytes) => {
      for (const message of decoder.push(bytes)) {
        if (message.kind === "greeting") setTimeout(() => this.#greet(peer), this.#options.greetingDelayMs ?? 0);
        else if (peer !== this.#demo) refuse();
        else if (message.kind === "get-track") this.#answer(message.name);
        else if (message.kind === "set-row") this.rows.push(message.row);
      }
    };
  }

  #greet(peer: Peer): void {
    if (!this.#peers.has(peer)) return;
    peer.send(Buffer.from(EDITOR_GREETING));
    peer.send(encodeMessage({ kind: "pause", paused: this.#paused }));
    peer.send(encodeMessage({ kind: "set-row", row: this.#row }));
    if (this.#demo) return;
    this.#demo = peer;
    this.requests = [];
    this.connections++;
  }

  #answer(name: string): void {
    const track = this.requests.push(name) - 1;
    for (const key of this.tracks.get(name).keys()) this.#send({ kind: "set-key", track, key });
  }

  #forget(peer: Peer): void {
    this.#peers.delete(peer);
    if (peer === this.#demo) this.#demo = undefined;
  }

  #send(message: Message): void {
    this.sendBytes(encodeMessage(message));
  }
}
