// How far the picture is from the sound: node scripts/run.mjs bench/audio-sync.ts [--seconds 300] [--seeks 100] [--frames 1024]
// Every frame of the music holds its own number. SDL's disk driver writes what it plays to a file, and another thread
// notes when each buffer arrives there. The main thread blocks between frames, as it does under vsync.

import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import type { Music } from "../src/audio/music.ts";
import { openMusicClock } from "../src/audio/music-clock.ts";
import { scratchFolder } from "./support/scratch-folder.ts";

const RATE = 48000;
const FRAME_MS = 1000 / 60;

/** A position in seconds at a time in milliseconds. */
interface Reading {
  readonly at: number;
  readonly position: number;
}

const LISTENER = `
  const { parentPort, workerData: { path, bytes, rate } } = require("node:worker_threads");
  const { openSync, fstatSync, readSync } = require("node:fs");
  const [file, frame, readings] = [openSync(path), new Uint32Array(1), []];
  let [seen, lookedAt] = [0, 0];
  setInterval(() => {
    const [{ size }, at] = [fstatSync(file), Number(process.hrtime.bigint()) / 1e6];
    const blindFor = at - lookedAt;
    lookedAt = at;
    if (size === seen || size < bytes) return;
    seen = size;
    readSync(file, frame, 0, 4, size - bytes);
    // The C library may hand over two buffers in two writes, and only the second has just been taken.
    if (at - readings.at(-1)?.at < 3) readings.pop();
    // If this thread was held up, it does not know when the buffer came.
    if (frame[0] > 0 && blindFor < 3) readings.push({ at, position: frame[0] / rate });
  }, 1);
  parentPort.on("message", () => parentPort.postMessage(readings.splice(0)));
`;

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "300" },
    seeks: { type: "string", default: "100" },
    frames: { type: "string", default: "1024" },
  },
});
const [seconds, seeks, frames] = [Number(values.seconds), Number(values.seeks), Number(values.frames)];
if (frames < 1024)
  throw new Error("Smaller buffers than 1024 frames reach the file late, which would skew the result.");

const folder = scratchFolder();
const path = join(folder, "played.raw");
writeFileSync(path, "");
Object.assign(process.env, { SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "disk", SDL_DISKAUDIOFILE: path });

const duration = seconds * 1.1 + 10;
const numbers = new Uint32Array(Math.ceil(duration * RATE)).map((_, index) => index);
const music: Music = { sampleRate: RATE, channels: 2, samples: new Int16Array(numbers.buffer), duration };
const report = (message: string): never => {
  throw new Error(message);
};
const clock = await openMusicClock({ music, offset: 0, audio: { kind: "sdl", frames }, report });
const listener = new Worker(LISTENER, { eval: true, workerData: { path, bytes: frames * 4, rate: RATE } });
await once(listener, "online");

/** Plays from a position, and gives the picture's lead over the sound at each buffer heard, in milliseconds. */
async function play(from: number, milliseconds: number): Promise<{ errors: number[]; jitter: number[] }> {
  const pictures: Reading[] = [];
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  clock.seek(from);
  clock.setPaused(false);
  for (let frame = 0; frame * FRAME_MS < milliseconds; frame++) {
    pictures.push({ position: clock.now(), at: Number(process.hrtime.bigint()) / 1e6 });
    Atomics.wait(sleeper, 0, 0, FRAME_MS);
    await setImmediate();
  }
  listener.postMessage("report");
  const [sounds] = (await once(listener, "message")) as [Reading[]];
  const errors: number[] = [];
  const jitter: number[] = [];
  pictures.forEach((after, index) => {
    const before = pictures[index - 1];
    // Until the clock first moves, what reaches the file is from before the seek.
    if (before === undefined || before.position === from) return;
    const speed = (after.position - before.position) / (after.at - before.at);
    jitter.push((speed * 1000 - 1) * FRAME_MS);
    for (const { at, position } of sounds.filter(({ at }) => at >= before.at && at < after.at)) {
      errors.push((before.position + speed * (at - before.at) - position) * 1000);
    }
  });
  return { errors, jitter };
}

function summarize(title: string, milliseconds: number[]): void {
  const sizes = milliseconds.map(Math.abs).sort((a, b) => a - b);
  const at = (share: number): string => (sizes[Math.floor((sizes.length - 1) * share)] ?? Number.NaN).toFixed(1);
  const within = (100 * sizes.filter((size) => size <= FRAME_MS).length) / sizes.length;
  console.log(
    `${title}: median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, worst ${at(1)} ms; ` +
      `${within.toFixed(1)}% of ${sizes.length} within a frame`,
  );
}

try {
  const afterSeeks: number[] = [];
  for (let seek = 0, random = 1; seek < seeks; seek++) {
    random = (random * 48271) % 2147483647;
    afterSeeks.push(...(await play(((random % 10007) / 10007) * seconds, 200 + (random % 200))).errors);
  }
  summarize(`Error over ${seeks} random seeks`, afterSeeks);
  const { errors, jitter } = await play(0, seconds * 1000);
  summarize(`Error over ${seconds} s of play`, errors);
  summarize("Error at the end of it", errors.slice(-50));
  summarize("Unevenness of a frame's step", jitter);
} finally {
  clock.close();
  await listener.terminate();
}
