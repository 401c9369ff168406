import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import fc from "fast-check";
import { onTestFinished, vi } from "vitest";
import { documentOf, type KeyType, readTracks, type Tempo, TrackSet, writeTracks } from "../../rocket/index.ts";
import { nameFault } from "../../rocket/track-name.ts";
import { registerTracks } from "../../src/cli/tracks.ts";
import { EditorLink } from "../../src/session/keys/editor-link.ts";
import { KeySync } from "../../src/session/keys/key-sync.ts";
import { type KeyTable, tableOf, tracksOf } from "../support/fake-editor.ts";

export const SEEDED = { seed: 1338, numRuns: 200 };

export const anyKey = fc.record({
  row: fc.oneof(fc.nat(300), fc.integer()),
  value: fc.float(),
  type: fc.constantFrom<KeyType>(0, 1, 2, 3),
});

/** What every `same-*` fixture holds. */
export const SAME = [
  [0, 1.5, 1],
  [16, -2.25, 0],
] as const;

export const anyName = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom("/", "..", ".", ":", "\\", "-3A", "_", "#", "&", '"', "<", " ", ".track"),
      fc.string({ unit: "binary", maxLength: 1 }),
    ),
    maxLength: 8,
  })
  .filter((name) => nameFault(name) === undefined);

export const anyTracks = fc.array(fc.tuple(anyName, fc.array(anyKey)), { maxLength: 5 }).map((entries) => {
  const tracks = new TrackSet();
  for (const [name, keys] of entries) tracks.get(name).replace(keys);
  return tracks;
});

export function fixture(...segments: string[]): string {
  return join(fileURLToPath(new URL("../fixtures/rocket", import.meta.url)), ...segments);
}

export function save(target: string, table: KeyTable): Promise<void> {
  return writeTracks(target, documentOf(tracksOf(table)));
}

export async function keysIn(source: string): Promise<KeyTable> {
  return tableOf((await readTracks(source))!.tracks);
}

/** Every file under a folder, in hex, by its path there. */
export function filesIn(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((f) =>
    statSync(join(folder, f)).isFile(),
  );
  return Object.fromEntries(files.sort().map((f) => [f.replaceAll("\\", "/"), readFileSync(join(folder, f), "hex")]));
}

export function snapshotsIn(folder: string, kind: "backup" | "recovery"): string[] {
  return readdirSync(folder)
    .filter((name) => name.includes(`${kind}-`))
    .sort()
    .map((name) => join(folder, name));
}

/** A loopback server that does whatever `serve` does, until the test ends. */
export async function listen(serve: (socket: Socket) => void) {
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    serve(socket);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { port: (server.address() as AddressInfo).port, sockets };
}

/** A demo's side of the link, with everything that it is told. */
export async function startDemo(base: string, port: number, names: string[], host = "localhost") {
  const messages: string[] = [];
  const events: string[] = [];
  const report = (message: string) => void messages.push(message);
  const tracks = new TrackSet();
  const sync = await KeySync.open({ tracks, base, report, tempo: () => ({ bpm: 137, rpb: 4 }) });
  const link = new EditorLink(sync, { host, port });
  link.events.subscribe((event) => {
    if (event.type === "pause") events.push(event.paused ? "pause" : "play");
    else events.push(event.type === "seek" ? `seek ${event.row}` : event.type);
  });
  onTestFinished(() => link.close());
  for (const name of names) link.request(name);
  const said = (pattern: RegExp) => messages.filter((message) => pattern.test(message));
  return { link, tracks, messages, events, said };
}

/** Exports as an editor that has these tracks does. Gives the path of the backup. */
export async function exportTracks(base: string, edited: TrackSet, tempo: Tempo): Promise<string | undefined> {
  const sync = await KeySync.open({ tracks: new TrackSet(), base, report() {}, tempo: () => tempo });
  sync.keys.editorConnected();
  for (const track of edited) sync.keys.takeFromEditor(track.name, track.keys());
  return (await sync.export(Array.from(edited, ({ name }) => name)))[0];
}

/** What an action writes to stdout. */
export async function printed(action: () => Promise<unknown>): Promise<string> {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    await action();
    return write.mock.calls.map(([text]) => text).join("");
  } finally {
    write.mockRestore();
  }
}

/** Runs `tapline tracks` in this process. */
export function tracks(...words: string[]): Promise<string> {
  const program = new Command().exitOverride();
  registerTracks(program);
  return printed(() => program.parseAsync(["tracks", ...words], { from: "user" }));
}
