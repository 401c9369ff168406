import { MAX_NAME_BYTES } from "./limits.ts";
import { isKeyType, type Key } from "./track.ts";

export const DEMO_GREETING = "hello, synctracker!";
export const EDITOR_GREETING = "hello, demo!";

/** A command of the Rocket protocol. `track` is an index: the order of the track's request on this connection. */
export type Message =
  | { readonly kind: "set-key"; readonly track: number; readonly key: Key }
  | { readonly kind: "delete-key"; readonly track: number; readonly row: number }
  | { readonly kind: "get-track"; readonly name: string }
  | { readonly kind: "set-row"; readonly row: number }
  | { readonly kind: "pause"; readonly paused: boolean }
  | { readonly kind: "save-tracks" };

/** Bytes that are not the Rocket protocol. The stream cannot be trusted after one. */
export class ProtocolError extends Error {
  override readonly name: string = "ProtocolError";
}

const OPCODES = { "set-key": 0, "delete-key": 1, "get-track": 2, "set-row": 3, pause: 4, "save-tracks": 5 } as const;
/** The length of each command by opcode, without the name that follows GET_TRACK. */
const LENGTHS = [14, 9, 5, 5, 2, 1] as const;

export function encodeMessage(message: Message): Uint8Array {
  const opcode = OPCODES[message.kind];
  const name = new TextEncoder().encode(message.kind === "get-track" ? message.name : "");
  const bytes = new Uint8Array(LENGTHS[opcode] + name.length);
  const view = new DataView(bytes.buffer);
  bytes[0] = opcode;
  switch (message.kind) {
    case "set-key":
      view.setUint32(1, message.track);
      view.setInt32(5, message.key.row);
      view.setFloat32(9, message.key.value);
      bytes[13] = message.key.type;
      break;
    case "delete-key":
      view.setUint32(1, message.track);
      view.setInt32(5, message.row);
      break;
    case "get-track":
      view.setUint32(1, name.length);
      bytes.set(name, 5);
      break;
    case "set-row":
      view.setInt32(1, message.row);
      break;
    case "pause":
      bytes[1] = Number(message.paused);
      break;
  }
  return bytes;
}

/** Reads what one side sends, starting with its greeting, from bytes split anywhere. */
export class WireDecoder {
  readonly #sender: "editor" | "demo";
  #greeting: Uint8Array;
  #rest = new Uint8Array(0);

  constructor(sender: "editor" | "demo") {
    this.#sender = sender;
    this.#greeting = new TextEncoder().encode(sender === "editor" ? EDITOR_GREETING : DEMO_GREETING);
  }

  /** Yields each whole message in order, then throws a ProtocolError if the bytes after them are wrong. */
  *push(chunk: Uint8Array): Generator<Message | { readonly kind: "greeting" }> {
    const greeted = Math.min(chunk.length, this.#greeting.length);
    if (greeted > 0) {
      if (this.#greeting.subarray(0, greeted).some((byte, index) => byte !== chunk[index])) {
        throw new ProtocolError("not Rocket's greeting");
      }
      this.#greeting = this.#greeting.subarray(greeted);
      if (this.#greeting.length === 0) yield { kind: "greeting" };
    }
    const bytes = new Uint8Array(this.#rest.length + chunk.length - greeted);
    bytes.set(this.#rest);
    bytes.set(chunk.subarray(greeted), this.#rest.length);
    const view = new DataView(bytes.buffer);
    let at = 0;
    try {
      while (at < bytes.length) {
        const length = this.#lengthAt(view, at);
        if (at + length > bytes.length) break;
        const message = decodeMessage(view, at, length);
        at += length;
        yield message;
      }
    } finally {
      this.#rest = bytes.slice(at);
    }
  }

  #lengthAt(view: DataView, at: number): number {
    const opcode = view.getUint8(at);
    const length = LENGTHS[opcode];
    const isRequest = opcode === OPCODES["get-track"];
    if (length === undefined || (opcode !== OPCODES["set-row"] && isRequest !== (this.#sender === "demo"))) {
      throw new ProtocolError(`unknown opcode ${opcode}`);
    }
    if (!isRequest || at + length > view.byteLength) return length;
    const nameLength = view.getUint32(at + 1);
    if (nameLength > MAX_NAME_BYTES) throw new ProtocolError(`a track name past the limit of ${MAX_NAME_BYTES} bytes`);
    return length + nameLength;
  }
}

function decodeMessage(view: DataView, at: number, length: number): Message {
  switch (view.getUint8(at)) {
    case OPCODES["set-key"]: {
      const type = view.getUint8(at + 13);
      if (!isKeyType(type)) throw new ProtocolError(`unknown key type ${type}`);
      const key = { row: view.getInt32(at + 5), value: view.getFloat32(at + 9), type };
      return { kind: "set-key", track: view.getUint32(at + 1), key };
    }
    case OPCODES["delete-key"]:
      return { kind: "delete-key", track: view.getUint32(at + 1), row: view.getInt32(at + 5) };
    case OPCODES["get-track"]: {
      const name = new Uint8Array(view.buffer, at + 5, length - 5);
      return { kind: "get-track", name: new TextDecoder("utf-8", { ignoreBOM: true }).decode(name) };
    }
    case OPCODES["set-row"]:
      return { kind: "set-row", row: view.getInt32(at + 1) };
    case OPCODES.pause:
      return { kind: "pause", paused: view.getUint8(at + 1) !== 0 };
    default:
      return { kind: "save-tracks" };
  }
}
