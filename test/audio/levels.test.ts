import { describe, expect, it } from "vitest";
import { analyzeLevels } from "../../src/audio/levels.ts";
import { waveform } from "../../src/audio/waveform.ts";
import { BANDS } from "../../src/settings/signal.ts";
import { synthesize } from "./synthesize.ts";

/** Half a second each of bass at 1 s, mid at 3 s and treble at 5 s. */
const tones = (gain: number) => (t: number) =>
  t % 2 >= 1 && t % 2 < 1.5 ? gain * Math.sin(2 * Math.PI * t * [60, 800, 9000][Math.floor(t / 2)]!) : 0;

describe("levels", () => {
  it.each([
    [48000, 0.9],
    [22050, 0.02],
  ])("tells the bands apart at %i Hz, whatever the volume (%f)", (rate, gain) => {
    const { levelAt } = analyzeLevels(synthesize(6, tones(gain), rate));
    const times = { bass: 1.25, mid: 3.25, treble: 5.25 };
    for (const [sounding, time] of Object.entries(times)) {
      for (const band of BANDS) {
        if (band === sounding || band === "all") expect(levelAt(band, time)).toBeGreaterThan(0.8);
        else expect(levelAt(band, time)).toBeLessThan(0.15);
        expect(levelAt(band, time)).toBeLessThanOrEqual(1);
      }
    }
  });

  it("rises on the beat and falls softly", () => {
    const { levelAt } = analyzeLevels(synthesize(6, tones(0.5)));
    expect(levelAt("all", 0.99)).toBe(0);
    expect(levelAt("all", 1)).toBeGreaterThan(0.7);
    expect(levelAt("all", 1.6)).toBeGreaterThan(0.3);
    expect(levelAt("all", 2.2)).toBeLessThan(0.02);
  });

  it("is 0 outside the music and in silence", () => {
    const { levelAt } = analyzeLevels(synthesize(1, (t) => Math.sin(t * 999)));
    for (const time of [-0.001, 1, 1e99, Number.NaN]) expect(levelAt("all", time)).toBe(0);
    for (const band of BANDS) expect(analyzeLevels(synthesize(1, () => 0)).levelAt(band, 0.5)).toBe(0);
  });
});

describe("waveform", () => {
  it("gives each span's peak", () => {
    const peaks = waveform(synthesize(6, tones(0.5)), 6);
    expect([...peaks].map((peak) => Math.round(peak * 100))).toEqual([0, 50, 0, 50, 0, 50]);
  });

  it("leaves no gaps with more spans than samples", () => {
    const music = synthesize(1, () => -0.5, 4);
    expect(Math.min(...waveform(music, 10))).toBeCloseTo(0.5);
  });
});
