import fc from "fast-check";
import { Camera, defineModule, type Frame, random, type StrokeShape, Strokes } from "tapline";
import { describe, expect, it } from "vitest";
import { digest, drawOnce, pixelAt, reds } from "../support/rig.ts";

const SHAPES: StrokeShape[] = ["line", "curve", "glow", "glowCurve", "spark"];
const GREY = [0.5, 0.5, 0.5] as const;
const WHITE = [1, 1, 1] as const;
const strokes = new Strokes();

interface Options {
  width?: number;
  height?: number;
  threads?: number;
  settings?: string;
  shadow?: number;
  capacity?: number;
}

/** `add` gets the width that covers one pixel. */
function picture(shape: StrokeShape, add: (pixel: number) => void, options: Options = {}) {
  const { width = 64, height = 64, threads, settings = "sketch", shadow, capacity = 100 } = options;
  const draw = (frame: Frame) => {
    strokes.begin(frame, capacity);
    add(1 / frame.scale);
    strokes.draw(frame, shape, shadow);
  };
  const sketch = defineModule({ name: "sketch", description: "Strokes", overlay: true, params: {}, draw });
  return drawOnce(settings, 0, width, height, { modules: [sketch], threads });
}

const light = (pixels: Uint8Array) => reds(pixels).reduce((sum, level) => sum + level, 0) / 255;
const largestDifference = (a: number[], b: number[]) => Math.max(...a.map((level, at) => Math.abs(level - b[at]!)));

describe("strokes", () => {
  it("give a cloud of sparks the same light in a small picture as in a large one, whatever lies outside", async () => {
    const cloud = () => {
      for (let index = 0; index < 9000; index++) {
        const [x, y] = [2.4 * random(1, index) - 1.2, 2.4 * random(2, index) - 1.2];
        strokes.line(x, y, x + 0.03, y + 0.01, 4, GREY);
      }
      for (const far of [Number.NaN, 1e30, -1e30, Number.POSITIVE_INFINITY]) strokes.point(far, far, far, WHITE, far);
    };
    const meanLight = async (side: number) =>
      light(await picture("spark", cloud, { width: side, height: side, capacity: 9004, threads: 2 })) / side ** 2;
    expect(Math.abs((await meanLight(270)) / (await meanLight(272)) - 1)).toBeLessThan(0.06);
  });

  it("give a line the light of its area at any angle and width, however thin", async () => {
    for (const width of [0.2, 0.7, 1.5, 3, 9]) {
      for (const angle of [0, 0.1, 0.785, 1.3, Math.PI / 2, 2.5]) {
        const [x, y] = [0.75 * Math.cos(angle), 0.75 * Math.sin(angle)];
        const pixels = await picture("curve", (pixel) => strokes.line(-x, -y, x, y, width * pixel, WHITE));
        expect(Math.abs(light(pixels) / (48 * width) - 1), `${width} at ${angle}`).toBeLessThan(0.08);
      }
    }
  });

  it.each(SHAPES)("keep the light of a small moving %s steady", async (shape) => {
    const sums: number[] = [];
    for (let shift = 0; shift < 0.032; shift += 0.004) {
      const add = (pixel: number) => strokes.line(shift, shift, shift + 0.1, shift + 0.02, pixel, WHITE);
      sums.push(light(await picture(shape, add)));
    }
    expect(Math.min(...sums) / Math.max(...sums)).toBeGreaterThan(0.88);
  });

  it.each(SHAPES)("draw a %s alike across rows and across columns, so bands leave no seams", async (shape) => {
    const end = fc.integer({ min: -150, max: 150 }).map((value) => value / 100);
    const property = fc.asyncProperty(end, end, end, end, fc.integer({ min: 1, max: 12 }), async (a, b, c, d, size) => {
      const plain = reds(await picture(shape, (pixel) => strokes.line(a, b, c, d, size * pixel, GREY, 0.3, 1)));
      const flipped = reds(await picture(shape, (pixel) => strokes.line(b, a, d, c, size * pixel, GREY, 0.3, 1)));
      const restored = flipped.map((_, at) => flipped[(at % 64) * 64 + (at >> 6)]!);
      expect(largestDifference(plain, restored)).toBeLessThanOrEqual(shape === "spark" ? 4 : 1);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it.each(["curve", "glowCurve"] as const)("join the segments of a %s without beads", async (shape) => {
    const whole = await picture(shape, (pixel) => strokes.line(-0.9, -0.45, 0.9, 0.45, 3 * pixel, GREY));
    const pieces = await picture(shape, (pixel) => {
      for (let x = -0.9; x < 0.85; x += 0.1) strokes.line(x, x / 2, x + 0.1, x / 2 + 0.05, 3 * pixel, GREY);
    });
    expect(largestDifference(reds(whole), reds(pieces))).toBeLessThanOrEqual(2);
  });

  it("give a thin glowing ring the same light all round, where its segments are cut along rows and columns", async () => {
    const ring = (gap: number) => (pixel: number) => {
      const at = (step: number) => [
        0.1 + 1.05 * Math.cos((step * Math.PI) / 45),
        0.9 * Math.sin((step * Math.PI) / 45),
      ];
      for (let step = 0; step < 90; step++) {
        const [[x0, y0], [x1, y1]] = [at(step), at(step + 1)];
        strokes.line(x0!, y0!, x1! + gap, y1!, 2 * pixel, GREY);
      }
    };
    // Segments that do not quite meet keep their square ends.
    const options = {
      width: 250,
      height: 250,
      shadow: 0.8,
      settings: "compose(layers=[blank(color=#404040), sketch])",
    };
    const [joined, apart] = [
      await picture("glowCurve", ring(0), options),
      await picture("glowCurve", ring(1e-6), options),
    ];
    expect(digest(joined)).not.toBe(digest(apart));
    expect(largestDifference(reds(joined), reds(apart))).toBeLessThanOrEqual(12);
  });

  it("clip a line from far outside the frame, and wrap nothing round its sides", async () => {
    const near = await picture("line", (pixel) => strokes.line(-2, -1, 2, 1, 2 * pixel, GREY));
    const far = await picture("line", (pixel) => strokes.line(-2000, -1000, 2000, 1000, 2 * pixel, GREY));
    expect(largestDifference(reds(near), reds(far))).toBeLessThanOrEqual(2);
    const edge = reds(await picture("glow", (pixel) => strokes.point(1, 0, 5 * pixel, WHITE)));
    expect(edge[32 * 64 + 63]).toBeGreaterThan(200);
    expect(Math.max(...edge.filter((_, at) => at % 64 < 50))).toBe(0);
  });

  it.each(SHAPES)("take any numbers for a %s, and leave the picture opaque", async (shape) => {
    const odd = [0, 0.3, -1, 1e-30, 9e4, -1e30, Number.POSITIVE_INFINITY, Number.NaN];
    const add = () => {
      for (let index = 0; index < 2000; index++) {
        const pick = (field: number) => odd[Math.floor(random(index, field) * odd.length)]!;
        strokes.line(pick(0), pick(1), pick(2), pick(3), pick(4), GREY, pick(5), pick(6));
      }
    };
    const options = { width: 37, height: 21, capacity: 2000, shadow: 1, settings: "compose(layers=[plasma, sketch])" };
    const pixels = await picture(shape, add, options);
    expect(pixels.every((byte, index) => index % 4 !== 3 || byte === 255)).toBe(true);
    expect(digest(await picture(shape, add, { ...options, threads: 2 }))).toBe(digest(pixels));
  });

  it("draw each of 100,000 once, on any number of threads and in any order", async () => {
    const count = 100_000;
    const dot = (index: number, pixel: number) => {
      const [x, y] = [2 * (index % 400) + 0.5, 2 * Math.floor(index / 400) + 0.5];
      strokes.point((x - 400) / 250, (y - 250) / 250, 1.5 * pixel, WHITE, 0.25);
    };
    const all = (order: (index: number) => number) => (pixel: number) => {
      for (let index = 0; index < count; index++) dot(order(index), pixel);
    };
    const options = { width: 800, height: 500, capacity: count };
    const pixels = await picture("spark", all(Number), options);
    const centers = new Set<number>();
    for (let y = 0; y < 500; y += 2) for (let x = 0; x < 800; x += 2) centers.add(pixels[4 * (y * 800 + x)]!);
    expect([...centers]).toEqual([64]);
    const shuffled = all((index) => (index * 7919) % count);
    expect(digest(await picture("spark", shuffled, { ...options, threads: 2 }))).toBe(digest(pixels));
  });

  it("draw with the texture, and cast a shadow on the picture below", async () => {
    const add = (pixel: number) => strokes.line(-1, 0, 1, 0, 8 * pixel, [1, 0, 0]);
    const textured = await picture("line", add, { settings: "compose(layers=[sketch], texture=blank(color=#2080c0))" });
    expect(pixelAt(textured, 64, 32, 32)).toEqual([0x20, 0x80, 0xbf]);
    const settings = "compose(layers=[blank(color=#ffffff), sketch])";
    const shadowed = await picture("line", add, { settings, shadow: 1 });
    expect(pixelAt(shadowed, 64, 32, 32)).toEqual([255, 0, 0]);
    expect(pixelAt(shadowed, 64, 32, 10)).toEqual([255, 255, 255]);
  });

  it("say when a batch is full", async () => {
    const add = () => {
      for (let index = 0; index < 3; index++) strokes.point(0, 0, 1, WHITE);
    };
    await expect(picture("line", add, { capacity: 2 })).rejects.toThrow(/larger capacity/);
  });
});

describe("a camera", () => {
  it("shows y up, enlarges what is near and hides what is behind it", () => {
    const camera = new Camera().aim(0, 0, 0, 4, 2);
    expect(camera.project(1, 0.5, 0)).toMatchObject({ x: 2, y: -1, nearness: 1 });
    expect(camera.project(1, 0, -2)).toMatchObject({ x: 4, nearness: 2 });
    expect(camera.project(1, 0, -5).x).toBeNaN();
  });

  it("looks down on the ground when it is pitched", () => {
    const camera = new Camera().aim(0, 0.25, 0, 4, 1);
    expect(camera.project(0, 0, 1).y).toBeCloseTo(-1);
    expect(camera.project(0, 2, 0).nearness).toBeCloseTo(2);
  });
});
