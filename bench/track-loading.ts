// Does loading grow in step with the number of keys?

import { join } from "node:path";
import { documentOf, type KeyType, readTracks, TrackSet, writeTracks } from "../rocket/index.ts";
import { scratchFolder } from "./support/scratch-folder.ts";

const TRACKS = 2000;
const KEYS_EACH = 100;

function makeTracks(count: number): TrackSet {
  const tracks = new TrackSet();
  for (let index = 0; index < count; index++) {
    const track = tracks.get(`/scenes/[${Math.floor(index / 20)}]/compose:tap${index % 20}`);
    for (let key = 0; key < KEYS_EACH; key++) {
      track.set({ row: key * 16 + (index % 16), value: Math.sin(index + key), type: ((index + key) % 4) as KeyType });
    }
  }
  return tracks;
}

/** The least of several timings, in milliseconds. */
async function bestOf(runs: number, work: () => unknown): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

async function loadTime(target: string, count: number): Promise<number> {
  await writeTracks(target, documentOf(makeTracks(count)));
  return bestOf(5, () => readTracks(target));
}

const folder = scratchFolder();
for (const [label, ending] of [
  ["document", ".rocket"],
  ["base", ""],
]) {
  const whole = await loadTime(join(folder, `whole${ending}`), TRACKS);
  const tenth = await loadTime(join(folder, `tenth${ending}`), TRACKS / 10);
  const ratio = `${(whole / tenth).toFixed(1)} times a tenth of it (${tenth.toFixed(1)} ms); 10 is linear`;
  console.log(
    `A ${label} of ${TRACKS} tracks and ${TRACKS * KEYS_EACH} keys loads in ${whole.toFixed(0)} ms, ${ratio}`,
  );
}
