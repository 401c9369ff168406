import { MESSAGE_LIMIT, MESSAGE_TOO_LONG } from "../../../web/routes.ts";
import type { Failure, Reply, Request, ServerMessage, Topic, Topics } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { keepConnected } from "./socket.ts";

/** The running demo, as the server last described it. */
export const topics: { readonly [Name in Topic]: Cell<Topics[Name]> } = {
  modules: new Cell<Topics["modules"]>([]),
  demo: new Cell<Topics["demo"]>({ title: "", canUndo: false, canRedo: false, editor: { state: "off", address: "" } }),
  scenes: new Cell<Topics["scenes"]>([]),
  timeline: new Cell<Topics["timeline"]>({ tempo: { bpm: 125, rpb: 8 }, spans: [] }),
  music: new Cell<Topics["music"]>(null),
  waveform: new Cell<Topics["waveform"]>(null),
  tracks: new Cell<Topics["tracks"]>({ reset: true, changes: [] }),
  markers: new Cell<Topics["markers"]>([]),
  loop: new Cell<Topics["loop"]>(null),
  conflicts: new Cell<Topics["conflicts"]>([]),
  playhead: new Cell<Topics["playhead"]>({ seconds: 0, paused: true, slot: -1 }),
  problems: new Cell<Topics["problems"]>([]),
  overrides: new Cell<Topics["overrides"]>([]),
  thumbnails: new Cell<Topics["thumbnails"]>({}),
  scene: new Cell<Topics["scene"]>(null),
  taps: new Cell<Topics["taps"]>([]),
  values: new Cell<Topics["values"]>({}),
  curve: new Cell<Topics["curve"]>(null),
  placements: new Cell<Topics["placements"]>({ aspect: 16 / 9, modules: [] }),
  profile: new Cell<Topics["profile"]>(null),
};

export const connection = new Cell<"opening" | "open" | "lost">("opening");

/** The slot on show, which changes far less often than the playhead. */
export const currentSlot = new Cell(-1);

const waiting = new Map<number, (reply: Reply) => void>();
let current: WebSocket | undefined;
let lastId = 0;

export function refusal(error: string, kind: Failure["kind"] = "failure"): Failure {
  return { ok: false, kind, error };
}

export const NOT_RUNNING = refusal("tapline is not running, so nothing was changed.");

/** Never rejects. By the time it resolves, `topics` show what the request did. */
export function ask(request: Request): Promise<Reply> {
  const id = ++lastId;
  const text = JSON.stringify({ ...request, id });
  return new Promise((resolve) => {
    if (current?.readyState !== WebSocket.OPEN) resolve(NOT_RUNNING);
    else if (new Blob([text]).size > MESSAGE_LIMIT) resolve(refusal(MESSAGE_TOO_LONG, "input"));
    else {
      waiting.set(id, resolve);
      current.send(text);
    }
  });
}

export function connect(): void {
  keepConnected("/socket", (socket) => {
    current = socket;
    socket.addEventListener("open", () => {
      connection.value = "open";
    });
    socket.addEventListener("message", ({ data }) => receive(JSON.parse(data)));
    socket.addEventListener("close", () => {
      connection.value = "lost";
      for (const resolve of waiting.values()) resolve(refusal("The connection was lost before tapline answered."));
      waiting.clear();
    });
  });
}

function receive(message: ServerMessage): void {
  if (message.type === "reply") {
    waiting.get(message.id ?? 0)?.(message);
    waiting.delete(message.id ?? 0);
    return;
  }
  (topics[message.type] as Cell<unknown>).value = message.state;
  if (message.type === "playhead") currentSlot.value = message.state.slot;
}
