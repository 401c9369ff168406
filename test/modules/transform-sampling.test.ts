import fc from "fast-check";
import { defineModule } from "tapline";
import { describe, expect, it } from "vitest";
import { digest, drawOnce, reds } from "../support/rig.ts";

const grainAt = (x: number, y: number) =>
  Math.imul(Math.imul(x + 7919 * y + 1, 0x9e3779b1) ^ (x * y), 0x85ebca6b) >>> 24;

const grain = defineModule({
  name: "grain",
  description: "No pixel is like its neighbours, so a sample from the wrong one shows",
  params: {},
  draw(frame) {
    frame.paint(({ pixels, stride, width, height }) => {
      for (let y = 0; y < height; y++)
        for (let x = 0; x < width; x++) pixels[y * stride + x] = grainAt(x, y) * 0x010101;
    });
  },
});

const draw = (settings: string, width: number, height: number, threads = 1) =>
  drawOnce(settings, 0, width, height, { modules: [grain], threads });

const moves = fc.record({
  rotation: fc.oneof(
    fc.constantFrom(0, 0.25, 0.5, 0.0001),
    fc.integer({ min: 0, max: 999 }).map((turns) => turns / 1000),
  ),
  // None is small enough to be averaged.
  across: fc.constantFrom(0.88, 1, 1.37, 9, -1, -0.9),
  down: fc.constantFrom(0.88, 1, 2.1, -1.2),
  x: fc.integer({ min: -200, max: 200 }).map((place) => place / 173),
  edges: fc.constantFrom("clear", "repeat", "mirror"),
});
type Move = typeof moves extends fc.Arbitrary<infer Value> ? Value : never;

const settingsOf = ({ rotation, across, down, x, edges }: Move) =>
  `rotation=${rotation}, scale=[${across}, ${down}], position=[${x}, 0.1], edges=${edges}`;

/** The worst difference from exact bilinear sampling. `outside` is the level beyond clear edges, whose fade is left out. */
function worstError(pixels: Uint8Array, width: number, height: number, move: Move, outside: number): number {
  const [cos, sin] = [Math.cos(2 * Math.PI * move.rotation), Math.sin(2 * Math.PI * move.rotation)];
  const folded = (index: number, side: number) => {
    const lap = move.edges === "mirror" ? 2 * side : side;
    const place = ((index % lap) + lap) % lap;
    return place < side ? place : lap - 1 - place;
  };
  const texel = (u: number, v: number) => grainAt(folded(u, width), folded(v, height));
  const row = (u: number, v: number) =>
    texel(Math.floor(u), v) * (1 - u + Math.floor(u)) + texel(Math.floor(u) + 1, v) * (u - Math.floor(u));
  let worst = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [dx, dy] = [x + 0.5 - (width + move.x * height) / 2, y + 0.5 - 0.55 * height];
      const u = (dx * cos + dy * sin) / move.across + (width - 1) / 2;
      const v = (dy * cos - dx * sin) / move.down + (height - 1) / 2;
      const depth = move.edges === "clear" ? Math.min(u, v, width - 1 - u, height - 1 - v) : 1;
      if (depth > -1.2 && depth < 0.2) continue;
      const [top, share] = [Math.floor(v), v - Math.floor(v)];
      const exact = depth < 0 ? outside : row(u, top) * (1 - share) + row(u, top + 1) * share;
      worst = Math.max(worst, Math.abs(pixels[4 * (y * width + x)]! - exact));
    }
  }
  return worst;
}

/** A sample lies up to a 32nd of a pixel off along each side, between pixels that may be 255 levels apart. */
const TOLERANCE = 19;

describe.each([
  ["in bands", 211, 77, 150],
  ["in tiles", 1051, 601, 10],
])("drawn %s", (_, width, height, numRuns) => {
  it("every pixel is a blend of the right four, at any angle and across any edge", () =>
    fc.assert(
      fc.asyncProperty(moves, fc.boolean(), async (move, isOver) => {
        const layer = `transform(module=grain, ${settingsOf(move)})`;
        const pixels = await draw(isOver ? `compose(layers=[blank(color=#505050), ${layer}])` : layer, width, height);
        expect(worstError(pixels, width, height, move, isOver ? 0x50 : 0)).toBeLessThan(TOLERANCE);
      }),
      { seed: 17, numRuns },
    ));

  it.each(["scale=0.6, edges=mirror", "scale=1.2", "scale=0.45, smooth=off, edges=repeat"])(
    "%s gives the same bytes on two threads, whatever was drawn before",
    async (settings) => {
      const scene = `compose(layers=[grain, transform(rotation=0.3, ${settings}), post])`;
      const alone = digest(await draw(scene, width, height));
      await draw("transform(module=plasma, rotation=0.1, scale=0.7, edges=repeat)", width, height, 2);
      expect(digest(await draw(scene, width, height, 2))).toBe(alone);
    },
  );
});

it("a pattern of any fineness reads nothing but its picture", async () => {
  for (const scale of [0.3, 0.02, 0.009, 0.004, 0.0002, "[0.001, 40]"]) {
    await draw("transform(module=grain, rotation=0.2, edges=mirror)", 300, 129);
    const scene = `transform(module=blank(color=#c8c8c8), scale=${scale}, rotation=0.11, edges=repeat)`;
    expect(new Set(reds(await draw(scene, 257, 129))), scene).toEqual(new Set([200]));
  }
});
