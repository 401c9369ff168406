import { describe, expect, it } from "vitest";
import { digest, drawOnce, pixelAt, Rig, reds } from "../support/rig.ts";

const WHITE = "color=#ffffff, accent=#ffffff, gloss=0";

function meanRed(pixels: Uint8Array): number {
  return reds(pixels).reduce((sum, level) => sum + level, 0) / 255 / (pixels.length / 4);
}

function meanDifference(a: Uint8Array, b: Uint8Array): number {
  return a.reduce((sum, byte, index) => sum + Math.abs(byte - b[index]!), 0) / a.length;
}

/** Each pixel the mean of a square of `factor` pixels a side. */
function shrink(pixels: Uint8Array, width: number, height: number, factor: number): Uint8Array {
  const sums = new Float64Array(4 * width * height);
  pixels.forEach((byte, index) => {
    const [x, y] = [(index >> 2) % (width * factor), Math.floor((index >> 2) / (width * factor))];
    sums[4 * (Math.floor(y / factor) * width + Math.floor(x / factor)) + (index & 3)]! += byte;
  });
  return Uint8Array.from(sums, (sum) => Math.round(sum / factor ** 2));
}

it.each(["ray", "swab", "meta2d", "shapes(pinches=3)", "shapes(type=star)", "blinds", "moire(rings=8)"])(
  "%s looks the same at another size, with smooth edges",
  async (settings) => {
    const large = shrink(await drawOnce(settings, 2, 960, 540), 320, 180, 3);
    expect(meanDifference(await drawOnce(settings, 2, 320, 180), large)).toBeLessThan(1.5);
  },
);

describe("blinds", () => {
  it.each(["horizontal", "vertical"])("%s slats cover |sin T| of the frame", async (orientation) => {
    for (const phase of [0, 0.3, 1.4, Math.PI / 2, 4]) {
      const settings = `blinds(orientation=${orientation}, count=7, step=0, phase=${phase}, ${WHITE})`;
      expect(meanRed(await drawOnce(settings, 0, 101, 75))).toBeCloseTo(Math.abs(Math.sin(phase)), 2);
    }
  });

  it("turns each slat by a step from the last", async () => {
    const pixels = await drawOnce(`blinds(count=2, phase=0, step=${Math.PI / 2}, ${WHITE})`, 0, 1, 8);
    expect(reds(pixels)).toEqual([0, 0, 0, 0, 255, 255, 255, 255]);
  });
});

describe("snow", () => {
  it("is grey, evenly spread, unrelated to its neighbours and new in each frame", async () => {
    const pixels = await drawOnce("snow", 1, 200, 100);
    expect(pixels.every((byte, index) => index % 4 === 3 || byte === pixels[index & ~3])).toBe(true);
    expect(new Set(reds(pixels)).size).toBe(256);
    const levels = Uint8Array.from(reds(pixels));
    const next = Uint8Array.from(reds(await drawOnce("snow", 1 + 1 / 240, 200, 100)));
    // Two unrelated bytes differ by a third of their range.
    for (const other of [next, ...[1, 4, 16, 200].map((shift) => levels.subarray(shift))]) {
      expect(Math.abs(meanDifference(other, levels) - 85.3)).toBeLessThan(2);
    }
  });
});

describe("julia", () => {
  it.each([90, 91])("draws the same set whether or not it can use the symmetry, at %d lines", async (height) => {
    const mirrored = await drawOnce("julia", 2, 163, height);
    expect(meanDifference(mirrored, await drawOnce("julia(center=[1e-20, 0])", 2, 163, height))).toBeLessThan(0.2);
  });

  it("shades without steps between iterations", async () => {
    // The set of c = 0 is the unit circle; this row runs outwards from just beyond it, through several passes.
    const levels = reds(await drawOnce("julia(constant=[0, 0], center=[1.2, 0], zoom=5400, body=#ff0000)", 0, 1001, 1));
    expect(new Set(levels).size).toBeGreaterThan(10);
    expect(Math.max(...levels.slice(21).map((level, x) => Math.abs(level - levels[x + 20]!)))).toBeLessThan(4);
  });
});

describe("meta2d", () => {
  it("draws the band between its thresholds and nothing else", async () => {
    const ring = "count=1, spread=0, glow=0, background=#000000, first=#ffffff";
    const area = async (thresholds: string) =>
      reds(await drawOnce(`meta2d(${ring}, ${thresholds})`, 0, 300, 300)).filter((level) => level > 90).length;
    // The field is (1 − d²)³, so the area above a threshold t is in proportion to 1 − ∛t.
    expect((await area("min_t=0.125, max_t=0.512")) / (await area("min_t=0.125, max_t=1.5"))).toBeCloseTo(0.6, 1);
    expect(await area("min_t=1.2, max_t=2")).toBe(0);
  });
});

describe("shapes", () => {
  it.each([
    ["type=circle", Math.PI / 4],
    ["type=circle, scale=0.5", Math.PI / 16],
    ["type=rhombus", 0.31],
    ["type=star", (5 * 0.4 * Math.sin(Math.PI / 5)) / 4],
  ])("covers the area of %s", async (settings, area) => {
    expect(meanRed(await drawOnce(`shapes(${settings}, ${WHITE})`, 1, 200, 200))).toBeCloseTo(area, 2);
  });

  it("has n_points only where the type has points", async () => {
    for (const type of ["pinwheel", "star", "circle", "rhombus"]) {
      const rig = await Rig.of(`shapes(type=${type}, points=7)`);
      expect(rig.stage.stream.pipes.has("/module/shapes/n_points"), type).toBe(type === "pinwheel" || type === "star");
      rig.close();
    }
  });
});

describe("moire", () => {
  it("cancels two sets of rings around one centre, and repeats a third", async () => {
    const three = await drawOnce("moire(centers=3, spread=0, rings=3)", 0, 400, 200);
    expect(meanDifference(three, await drawOnce("moire(centers=1, spread=0, rings=3)", 0, 400, 200))).toBeLessThan(0.5);
    expect(meanRed(await drawOnce("moire(centers=2, spread=0, rings=3)", 0, 400, 200))).toBeGreaterThan(0.98);
  });
});

describe("ray", () => {
  it("mirrors a sphere in the floor only while it is polished", async () => {
    const view = "orbit=0, height=1, distance=8, zoom=1.5, target=[0, 0, 0], spread=100, fog=0";
    const below = async (settings: string) =>
      pixelAt(await drawOnce(`ray(${view}, ${settings})`, 0, 161, 91), 161, 80, 55);
    expect(await below("polish=1, mirror=#ff0000")).not.toEqual(await below("polish=1, mirror=#00ff00"));
    expect(await below("polish=0, mirror=#ff0000")).toEqual(await below("polish=0, mirror=#00ff00"));
  });

  it("comes back to the same picture after a lap of the camera", async () => {
    const still = "speed=0, height=2, orbit=0.25";
    expect(digest(await drawOnce(`ray(${still})`, 4))).toBe(digest(await drawOnce(`ray(${still})`, 0)));
  });
});
