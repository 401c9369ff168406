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
    [
      "compose(layers=[plasma, post(vignette=1, fade=0.2)])",
      "compose(layers=[plasma, post(vignette=1, fade=0.2, exposure=0.000001)])",
      301,
      91,
      1,
    ],
    ["kaleido(twist=0.1)", "kaleido(twist=0.1, center=[0.000001, 0])", 161, 91, 24],
  ])("%s", async (short, long, width, height, most) => {
    expect(await largestDifference(short, long, width, height)).toBeLessThanOrEqual(most);
  });
});

// Moved up by two rows, a picture has its nodes at other pixels.
describe("what is interpolated between nodes matches what is worked out", () => {
  const [width, height] = [640, 720];

  it.each([
    [(rows: number) => `julia(zoom=2, center=[0.1, ${(-rows * 1.05) / height}])`, 3],
    [(rows: number) => `tunnel(center=[0, ${(-rows * 2) / height}])`, 12],
  ])("case %#", async (moved, most) => {
    const [a, b] = [await drawOnce(moved(0), 1.3, width, height), await drawOnce(moved(2), 1.3, width, height)];
    const shift = 2 * 4 * width;
    const strays = a.subarray(shift).filter((level, at) => Math.abs(level - b[at]!) > most);
    expect(strays.length / a.length).toBeLessThan(0.002);
  });
});

describe("a wipe that leaves out hidden rows", () => {
  // A blur ends in a picture that is read anywhere, so the rows before it must all be drawn.
  const inputs = ["compose(layers=[plasma, plato])", "compose(layers=[moire, post(blur=20, bloom=1)])"];

  it.each(["style=sine", "style=paintroller, passes=4", "style=paintroller, passes=3, bottom=b"])(
    "shows only its inputs' pixels and their mixes: %s",
    async (style) => {
      const mixerAt = (position: number) =>
        `mixer(${style}, position=${position}, a_module=${inputs[0]}, b_module=${inputs[1]})`;
      const [a, b] = [await drawOnce(mixerAt(0), 1, 96, 203), await drawOnce(mixerAt(1), 1, 96, 203)];
      for (const position of [0.02, 0.25, 0.4, 0.5, 0.8, 0.99]) {
        await drawOnce("mixer(position=0.5, a_module=snow, b_module=snow)", 0, 96, 203);
        const mixed = await drawOnce(mixerAt(position), 1, 96, 203);
        const strays = mixed.filter(
          (level, at) => level < Math.min(a[at]!, b[at]!) || level > Math.max(a[at]!, b[at]!),
        );
        expect(strays.length, `at ${position}`).toBe(0);
      }
    },
  );
});
