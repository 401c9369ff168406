import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFrameRate, parseShard, parseTime, planFrames } from "../../src/export/frame-plan.ts";
import { InputError } from "../../src/support/errors.ts";

const secondsAtRow = (row: number) => (row * 60) / (125 * 8);
const fps = parseFrameRate("60");

test.each([
  ["12.5", 12.5],
  [".5", 0.5],
  ["1:05", 65],
  ["0:01.25", 1.25],
  ["r250", 15],
])("reads the time %s", (text, seconds) => expect(parseTime(text, secondsAtRow)).toBe(seconds));

test.each(["", "-1", "1:60", "1:5", "r", "0x10", "Infinity", "9".repeat(400)])("refuses the time %#", (text) =>
  expect(() => parseTime(text, secondsAtRow)).toThrow(InputError),
);

test.each([
  ["60", 60, 1],
  ["12.5", 25, 2],
  ["29.97", 30000, 1001],
  ["23.976", 24000, 1001],
  ["59.940", 60000, 1001],
  ["120/4", 30, 1],
])("reads the rate %s", (text, numerator, denominator) =>
  expect(parseFrameRate(text)).toEqual({ numerator, denominator }),
);

test.each(["", "0", "-5", "1/0", "0/0", "fast", "1001"])("refuses the rate %j", (text) =>
  expect(() => parseFrameRate(text)).toThrow(InputError),
);

test.each(["0/4", "5/4", "1", "1/0", "1.5/2"])("refuses the shard %s", (text) =>
  expect(() => parseShard(text)).toThrow(/first quarter/),
);

test("keeps from ≤ t < to at every row, as exact arithmetic does", () => {
  for (const rate of ["60", "50", "29.97"].map(parseFrameRate)) {
    for (let row = 1; row < 3000; row++) {
      const [top, bottom] = [BigInt(row * 60 * rate.numerator), BigInt(1000 * rate.denominator)];
      const exact = Number((top + bottom - 1n) / bottom);
      expect(planFrames({ fps: rate, from: 0, to: row * 0.06 }).count).toBe(exact);
      expect(planFrames({ fps: rate, from: row * 0.06, to: 999 }).first).toBe(exact);
    }
  }
});

test("shards partition the frames, at the same times", () => {
  const timesOf = (plan: ReturnType<typeof planFrames>) => Array.from({ length: plan.count }, (_, k) => plan.timeOf(k));
  fc.assert(
    fc.property(fc.nat(9999), fc.integer({ min: 1, max: 29 }), fc.nat(300), (start, count, extra) => {
      const request = { fps: parseFrameRate("29.97"), from: start / 100, to: start / 100 + 1 + extra / 100 };
      const shards = Array.from({ length: count }, (_, i) =>
        planFrames({ ...request, shard: { index: i + 1, count } }),
      );
      expect(shards.flatMap(timesOf)).toEqual(timesOf(planFrames(request)));
    }),
    { seed: 1 },
  );
});

test("`at` is one frame at exactly that time", () => {
  const plan = planFrames({ fps, from: 0, to: 0, at: 1.234 });
  expect([plan.count, plan.timeOf(0), plan.first]).toEqual([1, 1.234, 74]);
});

test("refuses a plan with no frames", () => {
  expect(() => planFrames({ fps, from: 2, to: 2 })).toThrow(/no frame from 2 s to 2 s/);
  expect(() => planFrames({ fps, from: 0, to: 0.05, shard: { index: 1, count: 4 } })).toThrow(/3 frames cannot fill/);
});
