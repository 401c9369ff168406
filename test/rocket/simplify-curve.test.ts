import fc from "fast-check";
import { expect, test } from "vitest";
import { simplifyCurve } from "../../rocket/simplify-curve.ts";
import { type Key, Track } from "../../rocket/track.ts";

function trackOf(keys: Key[]) {
  const track = new Track("control");
  track.replace(keys);
  return track;
}

test("a recording of a line, a hold, a ramp and an ease gives back their keys", () => {
  const keys: Key[] = [
    { row: 0, value: 0, type: 1 },
    { row: 16, value: 1, type: 0 },
    { row: 32, value: 0.25, type: 3 },
    { row: 64, value: 2, type: 2 },
    { row: 96, value: -1, type: 0 },
  ];
  const played = trackOf(keys);
  const samples = Array.from({ length: 96 * 4 + 1 }, (_, i) => ({ row: i / 4, value: played.valueAt(i / 4) }));
  expect(simplifyCurve(samples, 0.001)).toEqual(keys);
});

test("a switch stays a switch, and nothing gives no keys", () => {
  const samples = [0, 40.1, 41, 90_000].map((row, index) => ({ row, value: index % 2 }));
  expect(simplifyCurve(samples, 0.01)).toEqual(
    [0, 40, 41, 90_000].map((row, index) => ({ row, value: index % 2, type: 0 })),
  );
  expect(simplifyCurve([], 0.01)).toEqual([]);
});

test("the keys stay within the tolerance at every row", () => {
  const moves = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: -6, max: 9 })), { maxLength: 80 });
  fc.assert(
    fc.property(moves, (steps) => {
      let [row, value] = [0, 0];
      const samples = [{ row, value }];
      for (const [rows, rise] of steps) {
        [row, value] = [row + rows, value + rise];
        samples.push({ row, value });
      }
      const track = trackOf(simplifyCurve(samples, 5));
      for (let at = 0; at <= row + 1; at++) {
        const held = samples.findLast((sample) => sample.row <= at)?.value ?? 0;
        expect(Math.abs(track.valueAt(at) - held)).toBeLessThanOrEqual(5.0001);
      }
    }),
    { seed: 1 },
  );
});
