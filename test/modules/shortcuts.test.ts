import { describe, expect, it } from "vitest";
import { drawOnce } from "../support/rig.ts";

async function largestDifference(one: string, other: string, width: number, height: number) {
  const [a, b] = [await drawOnce(one, 1.3, width, height), await drawOnce(other, 1.3, width, height)];
  return a.reduce((largest, level, at) => Math.max(largest, Math.abs(level - b[at]!)), 0);
}

// The two settings of each case lie a hair apart, on either side of the choice between a short way and the long one.
describe("a module's short way gives the picture of its long way", () => {
  it.each([
    ["swab(scale=0.99999)", "swab(scale=1.00001)", 301, 700, 24],
    ["plasma(bands=1.49999)", "plasma(bands=1.50001)", 301, 900, 4],
    ["kaleido(twist=0.1)", "kaleido(twist=0.1, center=[0.000001, 0])", 161, 91, 24],
  ])("%s", async (short, long, width, height, most) => {
    expect(await largestDifference(short, long, width, height)).toBeLessThanOrEqual(most);
  });
});
