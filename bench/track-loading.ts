// Does loading grow in step with the number of keys?

import { join } from "node:path";
import { documentOf, type KeyType, readTracks, TrackSet, writeTracks } from "../rocket/index.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { median } from "./support/statistics.ts";

const TRACKS = 2000;
const KEYS_EACH = 100;
const ROUNDS = 7;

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

/** The mean of several loads, in milliseconds. */
async function loadTime(source: string, loads: number): Promise<number> {
  const start = performance.now();
  for (let load = 0; load < loads; load++) await readTracks(source);
  return (performance.now() - start) / loads;
}

const folder = scratchFolder();
for (const [label, ending] of [
  ["document", ".rocket"],
  ["base", ""],
]) {
  const [large, small] = [join(folder, `whole${ending}`), join(folder, `tenth${ending}`)];
  await writeTracks(large, documentOf(makeTracks(TRACKS)));
  await writeTracks(small, documentOf(makeTracks(TRACKS / 10)));
  const [wholes, tenths]: [number[], number[]] = [[], []];
  // Equal amounts of work take turns: one short load can fall between two collections, and look too fast.
  for (let round = 0; round < ROUNDS; round++) {
    wholes.push(await loadTime(large, 1));
    tenths.push(await loadTime(small, 10));
  }
  const [whole, tenth] = [median(wholes), median(tenths)];
  const ratio = `${(whole / tenth).toFixed(1)} times a tenth of it (${tenth.toFixed(1)} ms); 10 is linear`;
  console.log(
    `A ${label} of ${TRACKS} tracks and ${TRACKS * KEYS_EACH} keys loads in ${whole.toFixed(0)} ms, ${ratio}`,
  );
}
