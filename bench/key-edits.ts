// What a key edit costs in a small demo and in a large one, from the request to its reply over the WebSocket.
// An argument below 1 runs that share of the repeats.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { documentOf, writeTracks } from "../rocket/index.ts";
import { keyJournalPath } from "../rocket/key-journal.ts";
import { openForEditing } from "../src/cli/edit.ts";
import { writeFiles } from "../test/support/write-files.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { header, median, row } from "./support/statistics.ts";

const EDITS = Math.ceil(1000 * Number(process.argv[2] ?? 1));
const WARM_UP = 100;

interface Cost {
  readonly median: number;
  readonly mean: number;
  /** From the last reply until the base and the document hold the keys themselves. */
  readonly written: number;
}

/** The keys are spread over `tracks` tracks, and the edits go to the first, whose scene the client watches. */
async function measure(keys: number, tracks: number): Promise<Cost> {
  const trackOf = (slot: number): string => `/scenes/[${slot}]/plasma:scale`;
  const [document, perTrack] = [documentOf(), keys / tracks];
  for (let slot = 0; slot < tracks; slot++) {
    const list = Array.from({ length: perTrack }, (_, index) => ({ row: index * 2, value: 1, type: 1 as const }));
    document.tracks.get(trackOf(slot)).replace(list);
  }
  const source = "base: keys\ndocument: demo.rocket\nscenes: plasma\n";
  const folder = writeFiles(scratchFolder(), { "demo.yaml": source });
  for (const target of ["keys", "demo.rocket"]) await writeTracks(join(folder, target), document);

  const address = new Promise<string>((resolve) => {
    console.error = (message: string): void => void (/^Edit the scenes at/.test(message) && resolve(message));
  });
  const set = ["connect=off", "listen=on", "web_port=0", "listen_port=0"];
  const { player, run } = await openForEditing(folder, { video: "mem,size=64x36", audio: "mem", set });
  const running = run();
  const socket = new WebSocket(`${(await address).replace(/.* http/, "ws")}socket`);
  let answered = (): void => {};
  socket.on("message", (data) => {
    const message = JSON.parse(String(data));
    if (message.ok === false) throw new Error(message.error);
    if (message.type === "reply") answered();
  });
  const ask = (request: object): Promise<void> =>
    new Promise((resolve) => {
      answered = resolve;
      socket.send(JSON.stringify(request));
    });
  await once(socket, "open");
  await ask({ type: "pause" });
  await ask({ type: "watch", slot: 0 });

  const times: number[] = [];
  for (let index = -WARM_UP; index < EDITS; index++) {
    const start = performance.now();
    await ask({ type: "key", track: trackOf(0), row: (Math.abs(index) * 7919) % (perTrack * 2), value: index / 1000 });
    if (index >= 0) times.push(performance.now() - start);
  }
  const last = performance.now();
  while (existsSync(keyJournalPath(join(folder, "keys")))) await sleep(5);
  const written = performance.now() - last;
  socket.close();
  player.stop();
  await running;
  return { median: median(times), mean: times.reduce((sum, time) => sum + time) / times.length, written };
}

console.log(header("Keys", "Tracks", "Median ms", "Mean ms", "Median against the first", "Files written after ms"));
// A process that has just started is slower, which would flatter the large demos.
await measure(1000, 100);
let first: Cost | undefined;
for (const [keys, tracks] of [
  [1000, 100],
  [100_000, 100],
  [100_000, 1],
] as const) {
  const cost = await measure(keys, tracks);
  first ??= cost;
  const figures = [cost.median, cost.mean, cost.median / first.median].map((figure) => figure.toFixed(2));
  console.log(row(keys, tracks, ...figures, cost.written.toFixed(0)));
}
