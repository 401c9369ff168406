import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type KeyType, rowAt, secondsAt } from "../../rocket/index.ts";
import { tableOf, tracksOf } from "../support/fake-editor.ts";
import { anyKey, fixture, SEEDED } from "./helpers.ts";

type Keys = [number, number, KeyType][];
const trackOf = (keys: Keys) => tracksOf({ x: keys }).get("x");

describe("Track", () => {
  it("matches librocket bit for bit, in any order of rows", () => {
    const cases: { keys: Keys; samples: [number, number][] }[] = JSON.parse(
      readFileSync(fixture("values.json"), "utf8"),
    );
    expect(cases.length).toBeGreaterThan(10);
    for (const { keys, samples } of cases) {
      const track = trackOf(keys);
      for (const [row, value] of [...samples, ...samples.toSorted((a, b) => a[0] - b[0])]) {
        expect(track.valueAt(row)).toBe(value);
      }
    }
  });

  it("shows an edit to the segment that it is in", () => {
    const track = trackOf([
      [0, 0, 1],
      [10, 10, 0],
    ]);
    expect([track.valueAt(5), track.integralTo(10)]).toEqual([5, 50]);
    track.set({ row: 4, value: 2, type: 0 });
    expect([track.valueAt(5), track.integralTo(10)]).toEqual([2, 16]);
    track.replace([]);
    expect([track.valueAt(5), track.integralTo(10)]).toEqual([0, 0]);
  });

  it("integrates every curve as a fine sum does", () => {
    const key = fc.tuple(
      fc.integer({ min: -5, max: 30 }),
      fc.integer({ min: -9, max: 9 }),
      fc.constantFrom<KeyType>(0, 1, 2, 3),
    );
    const property = fc.property(fc.array(key), fc.integer({ min: -80, max: 320 }), (keys, eighths) => {
      const track = trackOf(keys);
      const step = Math.sign(eighths) / 256;
      let sum = 0;
      for (let i = 0; i < Math.abs(eighths) * 32; i++) sum += track.valueAt((i + 0.5) * step) * step;
      expect(track.integralTo(eighths / 8)).toBeCloseTo(sum, 3);
    });
    fc.assert(property, SEEDED);
  });

  it("gives a finite integral that does not depend on earlier calls", () => {
    const property = fc.property(
      fc.array(anyKey),
      fc.array(fc.double({ min: -10, max: 400, noNaN: true })),
      (keys, rows) => {
        const table = keys.map(({ row, value, type }): Keys[0] => [row, value, type]);
        const used = trackOf(table);
        for (const row of rows) {
          expect(used.integralTo(row)).toBe(trackOf(table).integralTo(row));
          expect(Number.isFinite(used.integralTo(row))).toBe(true);
        }
      },
    );
    fc.assert(property, SEEDED);
    expect(
      trackOf([
        [0, 1, 0],
        [2, Infinity, 1],
        [4, 3, 0],
      ]).integralTo(5),
    ).toBe(5);
  });
});

describe("TrackSet", () => {
  it("changes its revision only when a key changes", () => {
    const tracks = tracksOf({ a: [[0, 0.1]] });
    const { revision } = tracks;
    tracks.get("a").set({ row: 0, value: 0.1, type: 0 });
    tracks.get("a").delete(7);
    tracks.get("new");
    tracks.replaceWith(tracks.clone());
    expect(tracks.revision).toBe(revision);
    tracks.get("a").delete(0);
    expect(tracks.revision).toBeGreaterThan(revision);
  });

  it("keeps its tracks when it takes another set's keys", () => {
    const tracks = tracksOf({ a: [[0, 1]], b: [[0, 2]] });
    const a = tracks.get("a");
    tracks.replaceWith(tracksOf({ a: [[1, 5]], c: [[0, 3]] }));
    expect(tracks.get("a")).toBe(a);
    expect(tableOf(tracks)).toEqual({ a: [[1, 5, 0]], b: [], c: [[0, 3, 0]] });
  });
});

describe("tempo", () => {
  it("reads back every row at 175 bpm and 12 rows a beat", () => {
    const tempo = { bpm: 175, rpb: 12 };
    const rows = Array.from({ length: 50_000 }, (_, row) => row);
    expect(rows.filter((row) => rowAt(secondsAt(row, tempo), tempo) !== row)).toEqual([]);
  });

  it("reads back a row at any tempo", () => {
    const tempo = fc.record({
      bpm: fc.double({ min: 1, max: 999, noNaN: true }),
      rpb: fc.integer({ min: 1, max: 96 }),
    });
    fc.assert(
      fc.property(tempo, fc.nat(), (t, row) => rowAt(secondsAt(row, t), t) === row),
      SEEDED,
    );
  });

  it("puts each frame on the row that exact arithmetic gives", () => {
    for (const [tenths, rpb, fps] of [
      [1750, 12, 60],
      [1337, 8, 50],
      [1250, 8, 24],
    ] as const) {
      const frames = Array.from({ length: 30_000 }, (_, frame) => frame);
      const exact = (frame: number) => Number(BigInt(frame * tenths * rpb) / BigInt(600 * fps));
      expect(frames.filter((i) => Math.floor(rowAt(i / fps, { bpm: tenths / 10, rpb })) !== exact(i))).toEqual([]);
    }
  });
});
