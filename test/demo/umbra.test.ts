import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Arrangement } from "../../demos/synth/arrangement.ts";
import { BARS, TEMPI } from "../../demos/umbra/music/score.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { describeWith, program } from "../support/requirements.ts";
import { tapline } from "../support/tapline.ts";

const RATE = 44_100;
const demo = packagePath("demos", "umbra");
const music = packagePath("demos", "umbra", "umbra.wav");

it("passes check, and changes tempo where its music does", async () => {
  const { status, stdout } = await tapline(["check", demo]);
  expect(stdout).toMatch(/384-512 +0:32\.000.*corona[\s\S]*1024-1040 +1:12\.000[\s\S]*1:22\.667 +99999/);
  expect(stdout).not.toMatch(/error:|matches no tap|never shown|music/);
  expect(status).toBe(0);
  const piece = new Arrangement(BARS, TEMPI);
  expect([12, 32, BARS].map((bar) => piece.sampleAt(16 * bar) / RATE)).toEqual([32, 72, 248 / 3]);
});

describe("its music, as the build made it", () => {
  const samples = new Int16Array(new Uint8Array(readFileSync(music)).buffer, 44);
  const level = (from: number, seconds: number) => {
    const part = samples.subarray(2 * Math.round(from * RATE), 2 * Math.round((from + seconds) * RATE));
    return Math.sqrt(part.reduce((sum, x) => sum + x * x, 0) / part.length) / 32768;
  };

  it("is as long as the demo, with headroom and a silent end", () => {
    expect(samples.length / 2).toBe((248 * RATE) / 3);
    expect(samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0) / 32768).toBeLessThan(0.85);
    expect(level(82.63, 0.03)).toBeLessThan(0.001);
  });

  it("holds its breath before totality, and then strikes twice a second", () => {
    expect(level(32, 0.2)).toBeGreaterThan(3 * level(31.8, 0.2));
    for (let beat = 34; beat < 52; beat += 0.5) expect(level(beat, 0.05)).toBeGreaterThan(level(beat - 0.05, 0.05));
  });

  describeWith([program("ffmpeg")], "as ffmpeg reads it", () => {
    it("is about -14 LUFS", () => {
      const log = spawnSync("ffmpeg", ["-i", music, "-af", "ebur128=framelog=verbose", "-f", "null", "-"]).stderr;
      expect(Number(/I: +(\S+) LUFS/.exec(log.toString())?.[1])).toBeCloseTo(-14, 0);
    });
  });
});
