import { expect, test } from "vitest";
import { detectTempo } from "../../src/audio/detect-tempo.ts";
import { hash } from "../../src/support/random.ts";
import { folderWith } from "../support/demo-folder.ts";
import { tapline } from "../support/tapline.ts";
import { synthesize } from "./synthesize.ts";
import { tune } from "./tune.ts";

test.each<[string, number, number]>([
  ["metronome", 72, 0.9],
  ["house", 127.3, 0.137],
  ["trance", 140, 1.73],
  ["rock", 93.7, 0.41],
  ["breakbeat", 174, 0.25],
  ["shuffle", 108.5, 0.3],
  ["waltz", 150, 0.05],
  ["melody", 100, 0],
])("finds %s at %d bpm from %d s", (style, bpm, offset) => {
  const found = detectTempo(tune(style, bpm, offset));
  expect(Math.abs(found.bpm - bpm)).toBeLessThan(0.1);
  expect(Math.abs(found.offset - offset)).toBeLessThan(0.015);
});

test("a rough tempo settles which level is the beat", () => {
  expect(detectTempo(tune("house", 150, 0.2, 10), 80).bpm).toBeCloseTo(75, 1);
});

test.each([
  ["is silent", synthesize(10, () => 0)],
  ["2 s of sound is too short", synthesize(10, (t) => (t < 2 ? 0.5 : 0))],
  ["no steady beat", synthesize(10, (t) => (hash(t * 48000) & 0xffff) / 0x10000 - 0.5)],
  ["no steady beat", synthesize(10, (t) => 0.5 * Math.sin(2 * Math.PI * 440 * t))],
])("says of music that has no tempo: %s", (words, music) => expect(() => detectTempo(music)).toThrow(words));

test("tapline tempo prints lines for the demo file, or JSON, or the file at fault", async () => {
  const cwd = folderWith({
    "song.wav": wavOf(tune("house", 125, 0.3, 8).samples),
    "quiet.wav": wavOf(new Int16Array(99)),
  });
  const run = (...args: string[]) => tapline(["tempo", ...args], { cwd });
  expect((await run("song.wav")).stdout).toMatch(/^bpm: 125\nmusic_offset: 0\.(299|3|301)\n$/);
  expect(JSON.parse((await run("song.wav", "--json")).stdout)).toEqual({ bpm: 125, offset: expect.closeTo(0.3, 2) });
  expect(await run("quiet.wav", "--json")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("quiet.wav: the music is silent"),
  });
});

/** Mono, 16 bits, at 22,050 Hz. */
function wavOf(samples: Int16Array) {
  const format = Buffer.from("10000000" + "0100" + "0100" + "22560000" + "44ac0000" + "0200" + "1000", "hex");
  return Buffer.concat([
    Buffer.from("RIFF\0\0\0\0WAVEfmt "),
    format,
    Buffer.from("data\0\0\0\0"),
    Buffer.from(samples.buffer),
  ]);
}
