import { spawnSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { renderMusic } from "../../demos/first-light/music/index.ts";
import { describeWith, program } from "../support/requirements.ts";

const RATE = 44_100;
const BEAT = (RATE * 60) / 125;
const BAR = 4 * BEAT;

let wav: Uint8Array;
let samples: Int16Array;
let mid: Float32Array;

beforeAll(() => {
  wav = renderMusic();
  samples = new Int16Array(wav.buffer, 44);
  mid = new Float32Array(samples.length / 2).map((_, i) => (samples[2 * i]! + samples[2 * i + 1]!) / 65536);
});

const level = (from: number, to: number) =>
  Math.sqrt(mid.subarray(from, to).reduce((sum, x) => sum + x * x, 0) / (to - from));

/** The strength of one frequency in a stretch (Goertzel). */
function strength(frequency: number, from: number, length: number): number {
  const turn = 2 * Math.cos((2 * Math.PI * frequency) / RATE);
  let a = 0;
  let b = 0;
  for (const sample of mid.subarray(from, from + length)) {
    const next = sample + turn * a - b;
    b = a;
    a = next;
  }
  return (a * a + b * b - turn * a * b) / length ** 2;
}

test("is 40 bars, the same every time", () => {
  expect(mid.length).toBe(40 * BAR);
  expect(Buffer.compare(renderMusic(), wav)).toBe(0);
});

test("has headroom, no offset, and silence at both ends", () => {
  expect(samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0) / 32768).toBeLessThan(0.85);
  expect(Math.abs(mid.reduce((sum, x) => sum + x, 0) / mid.length)).toBeLessThan(1e-4);
  expect(level(0, 20)).toBeLessThan(0.002);
  expect(level(mid.length - 2000, mid.length)).toBeLessThan(0.001);
});

test("builds, drops for the breakdown, and peaks in the climax", () => {
  const [intro, groove, breakdown, climax, outro] = [0, 8, 20, 28, 37].map((bar) => level(bar * BAR, (bar + 3) * BAR));
  expect(groove).toBeGreaterThan(1.5 * Math.max(intro!, breakdown!, outro!));
  expect(climax).toBeGreaterThan(groove!);
});

test("the kick starts within a millisecond of the beat", () => {
  // Averaged over many beats, what does not repeat at each beat falls away.
  const beats = Array.from({ length: 32 }, (_, i) => 8 * BAR + i * BEAT);
  const average = (offset: number) => beats.reduce((sum, beat) => sum + mid[beat + offset]!, 0) / beats.length;
  const onset = Array.from({ length: 800 }, (_, i) => i - 400).find((offset) => Math.abs(average(offset)) > 0.15);
  expect(onset).toBeGreaterThanOrEqual(0);
  expect(onset).toBeLessThan(RATE / 1000);
});

test("is in D minor, between the drums", () => {
  const byNote = Array.from({ length: 12 }, () => 0);
  for (let pitch = 57; pitch < 81; pitch++) {
    for (let beat = 0; beat < 160; beat++)
      byNote[pitch % 12]! += strength(440 * 2 ** ((pitch - 69) / 12), (beat + 0.5) * BEAT, BEAT / 2);
  }
  const foreign = [3, 6, 8, 11].reduce((sum, note) => sum + byNote[note]!, 0);
  expect(foreign / byNote.reduce((sum, x) => sum + x)).toBeLessThan(0.05);
  expect(byNote.indexOf(Math.max(...byNote))).toBe(2);
});

describeWith([program("ffmpeg")], "as ffmpeg reads it", () => {
  test("is stereo at 44.1 kHz and about -14 LUFS", () => {
    const args = ["-i", "-", "-af", "ebur128=framelog=verbose", "-f", "null", "-"];
    const log = spawnSync("ffmpeg", args, { input: wav }).stderr.toString();
    expect(log).toMatch(/pcm_s16le.*44100 Hz, (stereo|2 channels)/);
    expect(Number(/I: +(\S+) LUFS/.exec(log)?.[1])).toBeCloseTo(-14, 0);
  });
});
