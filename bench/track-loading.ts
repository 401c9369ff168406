// Does loading grow in step with the number of keys, and what does driving taps cost beside drawing a frame?
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { documentOf, type KeyType, readTracks, type Track, TrackSet, writeTracks } from "../rocket/index.ts";
import { packagePath } from "../src/support/package-path.ts";

const TRACKS = 2000;
const KEYS_EACH = 100;
const FRAMES = 6000;
/** 125 bpm at 8 rows a beat and 60 frames a second. */
const ROWS_A_FRAME = (125 * 8) / 3600;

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

function drive(tracks: readonly Track[], values: Float64Array, row: number, integrate: boolean): void {
  for (let index = 0; index < tracks.length; index++) {
    const track = tracks[index] as Track;
    values[index] = integrate ? track.integralTo(row) : track.valueAt(row);
  }
}

function plasmaFrameMicroseconds(): number | undefined {
  const program = packagePath("dist", "tapline.js");
  if (!existsSync(program)) return undefined;
  const words = ["render", "--module=plasma", "--size", "1920x1080", "--to", "5", "--out", "null", "--json"];
  const output = execFileSync(process.execPath, [program, ...words], { encoding: "utf8" });
  return 1e6 / (JSON.parse(output.trim().split("\n").at(-1) ?? "") as { fps: number }).fps;
}

const folder = mkdtempSync(join(tmpdir(), "tapline-bench-"));
try {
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
} finally {
  rmSync(folder, { recursive: true });
}

const tracks = [...makeTracks(TRACKS)];
const values = new Float64Array(TRACKS);
const plasma = plasmaFrameMicroseconds();
for (const integrate of [false, true]) {
  const milliseconds = await bestOf(3, () => {
    for (let frame = 0; frame < FRAMES; frame++) drive(tracks, values, frame * ROWS_A_FRAME, integrate);
  });
  const each = (milliseconds * 1000) / FRAMES;
  const share = plasma
    ? `, ${((100 * each) / plasma).toFixed(1)}% of a 1080p plasma frame (${plasma.toFixed(0)} µs)`
    : "";
  console.log(`${TRACKS} ${integrate ? "integrals" : "values"} take ${each.toFixed(1)} µs a frame${share}`);
}
if (plasma === undefined) console.log("Build tapline to compare these with a plasma frame.");
