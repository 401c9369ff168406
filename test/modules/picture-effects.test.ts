import { expect, it } from "vitest";
import { digest, drawOnce, pixelAt } from "../support/rig.ts";

const below = (width: number, height: number, time = 1) => drawOnce("compose(layers=[plasma])", time, width, height);
const over = (settings: string, width: number, height: number, time = 1) =>
  drawOnce(`compose(layers=[plasma, ${settings}])`, time, width, height);

function difference(a: number[], b: number[]): number {
  return Math.max(...a.map((level, channel) => Math.abs(level - b[channel]!)));
}

function* places(width: number, height: number): Generator<[number, number]> {
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) yield [x, y];
}

it("pan moves the picture below and wraps it", async () => {
  const [before, after] = [await below(67, 40), await over("pan(x=0.25, y=-0.5)", 67, 40)];
  const wrong = [...places(67, 40)].filter(
    ([x, y]) => difference(pixelAt(after, 67, (x + 5) % 67, (y + 30) % 40), pixelAt(before, 67, x, y)) > 0,
  );
  expect(wrong).toEqual([]);
});

it("roto shows its fill_module upright and unchanged at a zoom of one tile", async () => {
  const fill = "mixer(style=sine, position=0.4, a_module=blank(color=#ff0000), b_module=blank(color=#0040ff))";
  const tile = await drawOnce(`roto(fill_module=${fill}, zoom=1, spin=0, angle=0, drift=0)`, 1, 512, 512);
  expect(digest(tile)).toBe(digest(await drawOnce(fill, 1, 512, 512)));
});

it.each(["kaleido(segments=4, spin=0)", "compose(layers=[plasma, kaleido(segments=4, spin=0)])"])(
  "%s has the symmetry of its mirrors",
  async (settings) => {
    const pixels = await drawOnce(settings, 3, 300, 300);
    let worst = 0;
    for (const [x, y] of places(300, 300)) {
      const here = pixelAt(pixels, 300, x, y);
      worst = Math.max(
        worst,
        difference(here, pixelAt(pixels, 300, 299 - x, y)),
        difference(here, pixelAt(pixels, 300, y, x)),
      );
    }
    // Positions are rounded to a 16th of a texel.
    expect(worst).toBeLessThanOrEqual(16);
  },
);

it("droste keeps the picture below around a smaller copy of it", async () => {
  const before = await below(320, 176);
  const after = await over("droste(ratio=0.5, center=[0, 0], shadow=0, border=0, fog=0)", 320, 176);
  for (const [x, y] of places(80, 44)) {
    expect(pixelAt(after, 320, x, y)).toEqual(pixelAt(before, 320, x, y));
    if (x < 40)
      expect(difference(pixelAt(after, 320, 80 + x, 44 + y), pixelAt(before, 320, 2 * x, 2 * y))).toBeLessThan(24);
  }
});

it.each([0, 0.03])("droste with a twist of %f does not jump as one copy takes the place of the next", async (twist) => {
  const at = (time: number) => over(`droste(speed=1, twist=${twist})`, 163, 91, time);
  const [before, after] = [await at(0.9999), await at(1.0001)];
  expect(Math.max(...before.map((level, index) => Math.abs(level - after[index]!)))).toBeLessThan(48);
});

it("tunnel is no rougher in the distance than a picture with sixteen samples a pixel", async () => {
  const settings = "tunnel(fog=0, bend=[0, 0], pulse=0)";
  const [plain, fine] = [await drawOnce(settings, 1, 200, 200), await drawOnce(settings, 1, 800, 800)];
  const sampled = (x: number, y: number) => pixelAt(plain, 200, x, y)[1]!;
  const averaged = (x: number, y: number) =>
    [...places(4, 4)].reduce((sum, [i, j]) => sum + pixelAt(fine, 800, 4 * x + i, 4 * y + j)[1]! / 16, 0);
  const roughness = (level: typeof sampled) =>
    [...places(60, 60)].reduce((sum, [x, y]) => sum + Math.abs(level(70 + x, 70 + y) - level(71 + x, 70 + y)), 0);
  expect(roughness(sampled)).toBeLessThan(roughness(averaged));
});

it("pixbounce touches every edge, stays inside, and changes colour only there", async () => {
  const touched = new Set<string>();
  let last: { colour: number[]; clear: boolean; area: number } | undefined;
  let changes = 0;
  for (let step = 0; step < 140; step++) {
    const pixels = await drawOnce("pixbounce(speed=1, glow=0, pixmap_size=1)", step / 40, 96, 64);
    const lit = [...places(96, 64)].filter(([x, y]) => Math.max(...pixelAt(pixels, 96, x, y)) > 0);
    const [xs, ys] = [lit.map(([x]) => x), lit.map(([, y]) => y)];
    const gaps = {
      left: Math.min(...xs),
      top: Math.min(...ys),
      right: 95 - Math.max(...xs),
      bottom: 63 - Math.max(...ys),
    };
    for (const [edge, gap] of Object.entries(gaps)) if (gap === 0) touched.add(edge);
    const middle = pixelAt(pixels, 96, (gaps.left + 95 - gaps.right) >> 1, (gaps.top + 63 - gaps.bottom) >> 1);
    const now = { colour: middle, clear: Math.min(...Object.values(gaps)) > 1, area: lit.length };
    if (last) expect(Math.abs(now.area - last.area)).toBeLessThan(60);
    if (last && difference(now.colour, last.colour) > 16) {
      expect(now.clear && last.clear).toBe(false);
      changes++;
    }
    last = now;
  }
  expect(touched.size).toBe(4);
  expect(changes).toBeGreaterThanOrEqual(4);
});
