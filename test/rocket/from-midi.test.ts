import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type MidiEvent, writeMidi } from "midi-file";
import { expect, test } from "vitest";
import { readTracks } from "../../rocket/read-tracks.ts";
import { rowAt, secondsAt } from "../../rocket/tempo.ts";
import { tempoOfMidi } from "../../src/audio/midi/midi-tempo.ts";
import { midiTracks } from "../../src/audio/midi/midi-tracks.ts";
import { readMidi } from "../../src/audio/midi/read-midi.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { tapline } from "../support/tapline.ts";

type Timed = [beat: number, event: object];
const TICKS = 480;

function midiOf(...tracks: Timed[][]) {
  const inOrder = (events: Timed[]) =>
    events
      .sort(([a], [b]) => a - b)
      .map(([beat, event], i) => ({ ...event, deltaTime: Math.round((beat - (events[i - 1]?.[0] ?? 0)) * TICKS) }));
  const header = { format: 1, numTracks: tracks.length, ticksPerBeat: TICKS } as const;
  return Buffer.from(writeMidi({ header, tracks: tracks.map(inOrder) as MidiEvent[][] }, { running: true }));
}

const tempo = (beat: number, bpm: number): Timed => [
  beat,
  { type: "setTempo", microsecondsPerBeat: Math.round(60e6 / bpm) },
];
const note = (beat: number, length: number, noteNumber = 36, channel = 9): Timed[] => [
  [beat, { type: "noteOn", channel, noteNumber, velocity: 127 }],
  [beat + length, { type: "noteOn", channel, noteNumber, velocity: 0 }],
];
const sweep = Array.from({ length: 128 }, (_, value): Timed => {
  return [Math.round((value / 127) * 4 * TICKS) / TICKS, { type: "controller", channel: 0, controllerType: 74, value }];
});
/** The drum's notes are at 0.5, 2 and 3 seconds. */
const SONG = midiOf([tempo(0, 120), tempo(4, 60)], [...note(1, 0.5), ...note(4, 0.01), ...note(5, 1)], sweep);

const listed = (keys: readonly { row: number; value: number; type: number }[] = []) =>
  keys.map(({ row, value, type }) => `${row}:${+value.toFixed(2)}${["", "/", "~", "^"][type]}`).join(" ");

function sourcesOf(bytes: Uint8Array, decay?: number) {
  const midi = readMidi(bytes, "song.mid");
  const grid = tempoOfMidi(midi, 8);
  const tracks = midiTracks(midi, { rowAt: (seconds) => rowAt(seconds, grid), decay, tolerance: 0.01 });
  return Object.fromEntries(Array.from(tracks, ([name, keys]) => [name, listed(keys)]));
}

test("notes become gates or decays on their beats, and a sweep becomes two keys", () => {
  const gates = "0:0 8:1 12:0 32:1 33:0 40:1 48:0";
  expect(sourcesOf(SONG)).toEqual({
    "ch1/cc74": "0:0/ 32:1",
    "ch10/note36": gates,
    "ch10/notes": gates,
    "ch10/pitch": "8:36",
  });
  expect(sourcesOf(SONG, 10)["ch10/note36"]).toBe("0:0 8:1/ 18:0 32:1/ 39:0.3 40:1/ 50:0");
});

test("notes that touch both show, and instruments on one channel stay apart", () => {
  const sources = sourcesOf(midiOf([...note(0, 1, 60, 0), ...note(1, 1, 64, 0)], note(2, 1, 40, 0)));
  expect(sources).toMatchObject({
    "track1/ch1/notes": "0:1 7:0 8:1 16:0",
    "track1/ch1/pitch": "0:60 8:64",
    "track2/ch1/note40": "0:0 16:1 24:0",
  });
});

test("a change of tempo between two rows leaves every row at its time", () => {
  const grid = tempoOfMidi(readMidi(midiOf([tempo(0, 133), tempo(1.05, 70)]), "song.mid"), 8);
  expect([grid.bpm, grid.changes?.at(-1)]).toEqual([133, { row: 9, bpm: 70 }]);
  expect(secondsAt(80, grid)).toBeCloseTo((1.05 * 60) / 133 + (8.95 * 60) / 70, 4);
});

test("a wrapper and a chunk of another kind are passed over", () => {
  const pieces = ["RIFF....RMIDdata....", SONG.subarray(0, 14), "XFIH\0\0\0\x01.", SONG.subarray(14), "LIST"];
  expect(sourcesOf(Buffer.concat(pieces.map((piece) => Buffer.from(piece))))).toEqual(sourcesOf(SONG));
});

test("no cut or damaged byte gives anything but keys or an error that names the file", () => {
  const song = midiOf([tempo(0, 120)], [...note(1, 0.5), ...sweep.slice(0, 3)]);
  for (let at = 0; at < song.length; at++) {
    expect(() => sourcesOf(song.subarray(0, at))).toThrow("song.mid: ");
    for (const byte of [0, 0x7f, 0x90, 0xff]) {
      try {
        expect(JSON.stringify(sourcesOf(song.with(at, byte)))).not.toContain("NaN");
      } catch (error) {
        expect((error as Error).message).toMatch(/^song\.mid: /);
      }
    }
  }
});

const fromMidi = (cwd: string, ...args: string[]) => tapline(["tracks", "from-midi", "song.mid", ...args], { cwd });
const keysIn = async (cwd: string, path: string, name: string) =>
  listed((await readTracks(join(cwd, path)))?.tracks.find(name)?.keys());

test("a new base gets every source, and the tempo to play it at is printed", async () => {
  const cwd = folderWith({ "song.mid": SONG });
  expect((await fromMidi(cwd, "sync/demo")).stdout).toContain('"bpm: {0: 120, 32: 60}"');
  expect(await keysIn(cwd, "sync/demo", "midi:ch1/cc74")).toBe("0:0/ 32:1");
});

test("a demo's tap gets keys at the notes' times, after a dry run and with a backup", async () => {
  const tap = "/scenes/[0]/moire:n_rings";
  const before = rocketDocument({ "/scene": [[0, 0]], [tap]: [[3, 7]] });
  const yaml = "bpm: 150\nrpb: 4\nbase: demo.rocket\nmusic: song.ogg\nmusic_offset: 0.2\nscenes: [moire]\n";
  const cwd = folderWith({ "song.mid": SONG, "demo.yaml": yaml, "demo.rocket": before });
  const map = `--map=ch10/note36=${tap}@10..40`;
  expect((await fromMidi(cwd, "demo.yaml", map, "--dry-run")).stdout).toContain(`${tap}: 7 keys, in place of 1`);
  const misspelt = await fromMidi(cwd, "demo.yaml", map, "--map=ch10/note37=x");
  expect([misspelt.status, misspelt.stderr]).toEqual([2, expect.stringContaining('Did you mean "ch10/note36"?')]);
  expect([readdirSync(cwd).length, readFileSync(join(cwd, "demo.rocket"), "utf8")]).toEqual([3, before]);

  const backup = /The old tracks are in (.*)/.exec((await fromMidi(cwd, "demo.yaml", map)).stdout)?.[1];
  expect(await keysIn(cwd, "demo.rocket", tap)).toMatch(/^0:10 3:40 [56]:10 18:40 19:10 28:40 38:10$/);
  expect(await keysIn(cwd, "demo.rocket", "/scene")).toBe("0:0");
  expect(await keysIn("", backup!, tap)).toBe("3:7");
});
