import fc from "fast-check";
import { expect, test } from "vitest";
import { beatAt, bpmAt, bpmOf, bpmProblem, rowAt, secondsAt, tempoOf, withBpmAt } from "../../rocket/tempo.ts";

const tempo = tempoOf({ 0: 120, 32: 240, 96: 60 }, 8);

test("rows, times and beats follow each change of tempo", () => {
  expect([-16, 0, 32, 64, 96, 104].map((row) => secondsAt(row, tempo))).toEqual([-1, 0, 2, 3, 4, 5]);
  expect([-1, 1, 2, 3, 4, 5].map((seconds) => rowAt(seconds, tempo))).toEqual([-16, 16, 32, 64, 96, 104]);
  expect([1, 3, 5].map((seconds) => beatAt(seconds, tempo))).toEqual([2, 8, 13]);
  expect([31.9, 32, 1000].map((row) => bpmAt(row, tempo))).toEqual([120, 240, 60]);
});

test("a row's time gives that row back under any tempo map", () => {
  const bpm = fc.double({ min: 0.01, max: 100_000, noNaN: true });
  const row = fc.integer({ min: 1, max: 5000 });
  fc.assert(
    fc.property(bpm, fc.array(fc.tuple(row, bpm), { maxLength: 6 }), row, (first, changes, other) => {
      const changing = tempoOf({ 0: first, ...Object.fromEntries(changes) }, 8);
      for (const each of [other, ...changes.map(([at]) => at)]) {
        expect(rowAt(secondsAt(each, changing), changing)).toBe(each);
      }
    }),
    { seed: 1 },
  );
});

test("a map that never changes is a constant tempo", () => {
  expect(tempoOf({ 0: 133, 64: 133 }, 4)).toStrictEqual({ bpm: 133, rpb: 4 });
  expect(bpmOf(withBpmAt(withBpmAt(tempo, 32, undefined), 96, undefined))).toBe(120);
  expect(bpmOf(withBpmAt(tempo, 8, 90))).toEqual({ 0: 120, 8: 90, 32: 240, 96: 60 });
});

test.each([
  [{ 8: 120 }, "row 0"],
  [{ 0: 120, 1.5: 90 }, "row 1.5"],
  [{ 0: 120, [-4]: 90 }, "row -4"],
  [{ 0: 120, 16: 0 }, "0 at row 16"],
  [Number.NaN, "NaN"],
])("%j is refused", (bpm, words) => {
  expect(bpmProblem(bpm)).toContain(words);
  expect(() => tempoOf(bpm, 8)).toThrow(words);
});
