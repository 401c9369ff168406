import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineModule, param } from "tapline";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { encodePng } from "../../src/export/png.ts";
import { placementOf } from "../../src/module/placement.ts";
import { openRig } from "../support/open-rig.ts";
import { digest, drawOnce, pixelAt, reds } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const [WIDTH, HEIGHT] = [160, 80];

const chart = defineModule({
  name: "chart",
  description: "Each pixel's red is its x, and its green its y; or stripes a pixel wide",
  params: { stripes: param.choice("Direction of the stripes", ["none", "across", "down"]) },
  draw(frame, { stripes }) {
    frame.paint(({ pixels, stride, width, height }) => {
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const lit = (stripes === "across" ? y : x) % 2;
          pixels[y * stride + x] = stripes === "none" ? x | (y << 8) | (200 << 16) : lit * 0xffffff;
        }
      }
    });
  },
});

const glimmer = defineModule({
  name: "glimmer",
  description: "An author's overlay, which adds light on the left and shades on the right",
  overlay: true,
  params: {},
  draw(frame) {
    frame.paint(({ pixels, stride, width, height }) => {
      const bytes = new Uint8ClampedArray(pixels.buffer, pixels.byteOffset, pixels.byteLength);
      for (let y = 20; y < height - 20; y++) {
        for (let at = 4 * y * stride, x = 0; x < 4 * width; x++, at++) {
          bytes[at] = x < 2 * width ? bytes[at]! + (x >> 2) * (1 + (x % 4)) : (bytes[at]! * y) / height;
        }
      }
    });
  },
});

const draw = (settings: string, width = WIDTH, height = HEIGHT) =>
  drawOnce(settings, 0.55, width, height, { modules: [chart, glimmer] });
const over = (color: string, layer: string) => draw(`compose(layers=[blank(color=${color}), ${layer}])`);
const errorsOf = (a: Uint8Array, b: Uint8Array) => Array.from(a, (byte, index) => Math.abs(byte - b[index]!));
const largest = (numbers: number[]) => numbers.reduce((a, b) => Math.max(a, b));
const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b) / numbers.length;

describe("transform", () => {
  it.each([
    ["position=[0.5, -0.25]", [100, 30], [80, 40]],
    ["rotation=0.25", [80, 60], [100, 39]],
    ["rotation=0.5, pivot=[-1, 0]", [10, 10], [69, 69]],
    ["scale=[-1, 1]", [0, 5], [159, 5]],
    ["scale=3", [81, 44], [80, 41]],
    ["zoom=3, pivot=[-2, -1]", [31, 16], [10, 5]],
    ["scale=[3, 1], rotation=0.25", [70, 44], [81, 49]],
    ["position=[0.5, 0], edges=repeat", [3, 7], [143, 7]],
    ["position=[0.5, 0.5], edges=mirror", [3, 7], [16, 12]],
    ["position=[4000.5, 0], edges=repeat", [3, 7], [143, 7]],
    ["scale=8, smooth=off", [87, 47], [80, 40]],
  ])("with %s shows at %j the pixel %j", async (settings, [x, y], source) => {
    for (const scene of [`transform(module=chart, ${settings})`, `compose(layers=[chart, transform(${settings})])`]) {
      expect(pixelAt(await draw(scene), WIDTH, x!, y!), scene).toEqual([...source, 200]);
    }
  });

  it("leaves what is below outside a module's picture, and black outside the picture below", async () => {
    const inset = await over("#102030", "transform(module=chart, scale=0.5)");
    expect([39, 120].map((x) => pixelAt(inset, WIDTH, x, 40))).toEqual(Array(2).fill([16, 32, 48]));
    expect([40, 119].map((x) => pixelAt(inset, WIDTH, x, 40)[2])).toEqual([200, 200]);
    expect(pixelAt(await over("#102030", "transform(scale=0.5)"), WIDTH, 39, 40)).toEqual([0, 0, 0]);
  });

  it("untransformed, records just what its module does", async () => {
    const operations = [];
    for (const layer of ["plato", "transform(module=plato, pivot=[1, 1], rotation=1, edges=mirror)"]) {
      const rig = await openRig(`compose(layers=[blank(color=#406080), ${layer}])`);
      await rig.draw(0);
      operations.push(rig.stage.renderer.list.operations);
    }
    expect(operations[1]).toBe(operations[0]);
    for (const module of ["chart", "plasma", "compose(layers=[snow, stars])"]) {
      expect(digest(await draw(`transform(module=${module})`)), module).toBe(digest(await draw(module)));
    }
  });

  it.each(["drizzle(style=map)", "droste", "kaleido", "voronoi"])(
    "moves what %s makes of the picture below",
    async (module) => {
      const scene = (scale: number) => draw(`compose(layers=[chart, transform(module=${module}, scale=${scale})])`);
      expect(digest(await scene(-1))).toBe(
        digest(new Uint8Array(new Uint32Array((await scene(1)).buffer).reverse().buffer)),
      );
    },
  );

  const overlays = builtinModules.filter(({ overlay }) => overlay);
  it.each([...overlays.map(({ name }) => name), "glimmer", "text(size=500, glow=1.5, shadow=1)"])(
    "keeps the soft edges and the light of %s over dark and bright",
    async (module) => {
      for (const color of ["#101828", "#f0e0c0", "#3070ff"]) {
        const layer = (scale: string) => `transform(module=${module}, scale=${scale})`;
        const direct = new Uint32Array((await over(color, layer("1"))).buffer);
        const errors = errorsOf(await over(color, layer("-1")), new Uint8Array(direct.reverse().buffer));
        expect(mean(errors), color).toBeLessThan(1);
        expect(errors.filter((error) => error > 8).length / errors.length, color).toBeLessThan(0.01);
      }
    },
  );

  it("leaves no dark fringe around white on white", async () => {
    for (const settings of ["scale=0.37, rotation=0.1", "scale=2.3, rotation=0.3", "scale=0.6, edges=repeat"]) {
      const pixels = await over("#ffffff", `transform(module=text(size=500, glow=1), ${settings})`);
      expect(255 - Math.min(...reds(pixels)), settings).toBeLessThanOrEqual(4);
    }
  });

  it.each([
    ["down", "0.45"],
    ["across", "0.23"],
    ["down", "[0.3, 1]"],
    ["across", "[1, 0.3]"],
  ])("shrinks stripes that run %s to an even grey at scale %s", async (stripes, scale) => {
    const pixels = await draw(
      `transform(module=chart(stripes=${stripes}), scale=${scale}, edges=repeat, rotation=0.01)`,
    );
    expect(largest(reds(pixels).map((red) => Math.abs(red - 128)))).toBeLessThanOrEqual(2);
  });

  it("enlarges text as sharply as its own size does, through layers and other transforms", async () => {
    const wanted = await over("#305070", "text(size=2400, string=ag)");
    const small = "text(size=100, string=ag)";
    for (const layer of [
      `transform(module=${small}, scale=24)`,
      `transform(module=compose(layers=[transform(module=${small}, scale=6)]), zoom=4)`,
    ]) {
      expect(largest(errorsOf(await over("#305070", layer), wanted)), layer).toBeLessThanOrEqual(3);
    }
    const busy = (size: number) => `compose(layers=[text(size=${size}, string=ag), post(fade=0.1)])`;
    expect(mean(errorsOf(await draw(`transform(module=${busy(300)}, scale=4)`), await draw(busy(1200))))).toBeLessThan(
      0.5,
    );
  });

  it("takes compose's texture along", async () => {
    const block = "transform(module=text(string=I, size=900), scale=20)";
    const [red, green, blue] = pixelAt(await draw(`compose(texture=chart, layers=[${block}])`), WIDTH, 90, 50);
    expect([Math.abs(red! - 80) <= 1, Math.abs(green! - 40) <= 1, blue]).toEqual([true, true, 200]);
  });
});

it("image leaves pixel art unsmoothed", async () => {
  const folder = temporaryFolder();
  const pixels = new Uint8Array([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255]);
  writeFileSync(join(folder, "art.png"), await encodePng({ width: 2, height: 2, pixels }));
  const drawn = await drawOnce("image(file=art.png, scale=0.7, rotation=0.03, smooth=off)", 0, WIDTH, HEIGHT, {
    folder,
  });
  expect(new Set(new Uint32Array(drawn.buffer))).toEqual(new Set([0xff000000, ...new Uint32Array(pixels.buffer)]));
  expect(pixelAt(drawn, WIDTH, 85, 35)).toEqual([0, 255, 0]);
});

describe("mask", () => {
  it("shows its module where the mask is white, what is below where it is black, and a part between", async () => {
    const masked = async (settings: string) =>
      pixelAt(await over("#0000ff", `mask(module=blank(color=#ff0000), ${settings})`), WIDTH, 9, 9);
    expect(await masked("with=blank(color=#ffffff)")).toEqual([255, 0, 0]);
    expect(await masked("with=blank(color=#ffffff), invert=on, softness=0.3")).toEqual([0, 0, 255]);
    expect(await masked("with=blank")).toEqual([0, 0, 255]);
    expect(await masked("with=blank(color=#404040)")).toEqual([63, 0, 191]);
  });

  it("leaves an overlay's glow as it is", async () => {
    const text = "text(size=500, glow=1.5, shadow=1)";
    const masked = await over("#e0c080", `mask(module=${text}, with=blank(color=#ffffff))`);
    expect(digest(masked)).toBe(digest(await over("#e0c080", text)));
  });

  it("blurs its edge over the width that softness gives", async () => {
    const half = "transform(module=blank(color=#ffffff), position=[2, 0])";
    const row = reds(await over("#ffffff", `mask(with=${half}, softness=1)`)).slice(0, WIDTH);
    expect(row.filter((red) => red > 6 && red < 249).length).toBeCloseTo(HEIGHT / 2, -1);
  });
});

describe.each([
  ["overlay", [26, 128, 214]],
  ["difference", [13, 0, 51]],
  ["lighten", [64, 128, 204]],
  ["darken", [51, 128, 153]],
  ["subtract", [0, 0, 51]],
])("the blend %s", (blend, expected) => {
  const below = [0x33, 0x80, 0xcc];

  it("gives known colours, and fades to what is below at a layer's soft edges", async () => {
    const whole = pixelAt(await over("#3380cc", `blank(color=#408099, blend=${blend})`), WIDTH, 0, 0);
    expect(largest(whole.map((level, at) => Math.abs(level - expected[at]!)))).toBeLessThanOrEqual(1);
    const coverage = reds(await draw("text(size=600)"));
    const pixels = await over("#3380cc", `text(size=600, color=#408099, blend=${blend})`);
    const mixed = pixels.map((_, at) => {
      const [from = 255, to = 255] = [below[at % 4], expected[at % 4]];
      return Math.round(from + ((to - from) * coverage[at >> 2]!) / 255);
    });
    expect(largest(errorsOf(pixels, mixed))).toBeLessThanOrEqual(4);
  });
});

it("a placement says where a module is drawn, through the transforms around and above it", async () => {
  const inner =
    "transform(module=text(string=H, size=300, align=left, position=[0.2, 0.1]), rotation=0.25, pivot=[0.5, 0])";
  const rig = await openRig(`compose(layers=[${inner}, transform(scale=1.5, position=[-1, 0.3])])`);
  const pixels = reds(await rig.draw(0, 400, 200));
  const lit = pixels.flatMap((red, at) => (red > 128 ? [[(at % 400) / 100 - 2, Math.floor(at / 400) / 100 - 1]] : []));
  const text = [...rig.root.tree()].find(({ module }) => module.name === "text")!;
  const { center, size, toScene, taps } = placementOf(text, 0, 2)!;
  for (const axis of [0, 1]) expect(toScene(center)[axis]).toBeCloseTo(mean(lit.map((place) => place[axis]!)), 1);
  const xs = lit.map(([x]) => x!);
  expect(Math.max(...xs) - Math.min(...xs)).toBeCloseTo(1.5 * size[1], 1);
  expect(taps).toEqual({ move: "position", scale: "size" });
});
