import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { filesUnder } from "../../scripts/build/files.ts";
import { portableMath } from "../../src/support/portable-math.ts";

const portable = portableMath as Record<string, (...values: number[]) => number>;
const native = Math as unknown as typeof portable;
const replaced = Object.keys(portable).filter((name) => portable[name] !== native[name]);

test("each portable function agrees with the engine's own, but for rounding", () => {
  const number = fc.oneof(
    fc.double({ min: -4, max: 4 }),
    fc.double({ min: -1e6, max: 1e6 }),
    fc.integer({ min: -9, max: 9 }),
  );
  const agrees = fc.property(fc.constantFrom(...replaced), number, number, (name, x, y) => {
    const [ours, theirs] = [portable[name]!(x, y), native[name]!(x, y)];
    return Object.is(ours, theirs) || Math.abs(ours - theirs) <= Math.abs(theirs) * 1e-14 + 1e-300;
  });
  fc.assert(agrees, { seed: 1, numRuns: 5000 });
});

test("nothing that reaches a frame leaves its rounding to the engine", () => {
  const folders = [["modules"], ...["module", "render", "stream", "settings"].map((name) => ["src", name])];
  const files = folders.flatMap((folder) => filesUnder(...folder)).filter((file) => /(?<!\.as|\.gen)\.ts$/.test(file));
  // Squares, cubes of counts and whole powers of two are exact everywhere.
  const inexact = new RegExp(`Math\\.(${replaced.join("|")}|random)\\b|(?<![\\d.]*\\b2) \\*\\* (?![23]\\b(?!\\.))`);
  const lines = files.flatMap((file) =>
    readFileSync(file, "utf8")
      .split("\n")
      .map((line) => `${file}: ${line}`),
  );
  expect(lines.filter((line) => inexact.test(line) && !/: +(\/?\*|\/\/)|compiler/.test(line))).toEqual([]);
});
