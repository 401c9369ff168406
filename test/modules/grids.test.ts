import { defineModule, param, upscale } from "tapline";
import { describe, expect, it } from "vitest";
import { openRig } from "../support/open-rig.ts";
import { digest, drawOnce, pixelAt, type Rig } from "../support/rig.ts";

const [BLACK, WHITE, BLUE] = [
  [0, 0, 0],
  [255, 255, 255],
  [0, 0, 255],
];

function colorsOf(pixels: Uint8Array): Set<number> {
  return new Set(new Uint32Array(pixels.buffer));
}

/** Holds a tap at one value until a time, and at another from then on. */
function switchAt(rig: Rig, tap: string, time: number, before: number, after: number): void {
  const valueAt = (seconds: number) => (seconds < time ? before : after);
  rig.stage.stream.pipes.get(`${rig.root.path}/${tap}`)!.track = { active: true, valueAt, integralTo: () => 0 };
  rig.stage.stream.dependOn({ revision: 0 });
}

/** Whether every number is finite, and zero or too large to be a denormal. */
function isSound(field: Float32Array): boolean {
  return field.every((value) => value === 0 || (Math.abs(value) > 1e-30 && Math.abs(value) < 1e9));
}

describe("upscale", () => {
  const level = (x: number, y: number) => (x * 97 + y * 57) % 256;
  const stretched = defineModule({
    name: "stretched",
    description: "A small pattern, stretched",
    params: { columns: param.int("Width", { default: 1 }), rows: param.int("Height", { default: 1 }) },
    create(context, { columns, rows }) {
      const grid = context.bitmap(columns, rows);
      grid.pixels.forEach((_, index) => {
        grid.pixels[index] = 0xff00c800 | level(index % grid.stride, Math.floor(index / grid.stride));
      });
      return grid;
    },
    draw: (frame, _, grid) => upscale(frame, grid),
  });

  it.each([
    [5, 4, 64, 37],
    [17, 9, 48, 16],
    [40, 30, 13, 7],
    [1, 1, 3, 2],
    [16, 8, 16, 8],
  ])("samples %dx%d bilinearly at %dx%d", async (columns, rows, width, height) => {
    const pixels = await drawOnce(`stretched(columns=${columns}, rows=${rows})`, 0, width, height, {
      modules: [stretched],
    });
    const place = (pixel: number, cells: number, size: number) =>
      Math.min(Math.max(((pixel + 0.5) * cells) / size - 0.5, 0), cells - 1);
    const between = (at: number, of: (cell: number) => number) =>
      of(Math.floor(at)) * (1 - (at % 1)) + of(Math.ceil(at)) * (at % 1);
    const wrong: number[][] = [];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const red = between(place(y, rows, height), (row) => between(place(x, columns, width), (c) => level(c, row)));
        const [r, g, b] = pixelAt(pixels, width, x, y);
        if (Math.abs(r! - red) >= 4 || g !== 200 || b !== 0) wrong.push([x, y]);
      }
    }
    expect(wrong).toEqual([]);
  });
});

describe("drizzle", () => {
  it("calms after the rain without denormal numbers", async () => {
    const rig = await openRig("drizzle(viscosity=0.1)");
    switchAt(rig, "rainfall", 0.1, 20, 0);
    await rig.draw(6);
    const { fields } = rig.root.state as { fields: Float32Array[] };
    expect(fields.every((field) => field.every((height) => Math.abs(height) < 1e-8) && isSound(field))).toBe(true);
  });

  it("moves nothing of the picture below when the water is still", async () => {
    const still = (style: string) =>
      drawOnce(`compose(layers=[checkers(size=200), drizzle(rainfall=0, style=${style})])`, 1);
    const lit = (pixels: Uint8Array) => digest(pixels.map((level) => Number(level > 0)));
    const board = lit(await drawOnce("checkers(size=200)", 1));
    expect([lit(await still("map")), lit(await still("mask"))]).toEqual([board, board]);
  });
});

describe("flui2d", () => {
  it.each(["viscosity", "force", "swirl", "size", "speed"])("keeps a sound flow through a huge %s", async (tap) => {
    const rig = await openRig("flui2d");
    switchAt(rig, tap, 0.5, 1e30, 0.1);
    for (const time of [0.5, 1]) {
      await rig.draw(time);
      expect(isSound((rig.root.state as { flow: Float32Array }).flow)).toBe(true);
    }
  });

  it("fades to the clear fluid when nothing is poured", async () => {
    const pixels = await drawOnce("flui2d(amount=0, decay=0.1, background=#000010)", 2);
    expect(colorsOf(pixels)).toEqual(new Set([0xff100000]));
  });
});

describe("submit", () => {
  it("still has most colours in the fight after a minute", async () => {
    const rig = await openRig("submit");
    await rig.draw(60);
    const owners = (rig.root.state as Uint8Array).filter((_, index) => index % 8 === 0);
    const land = Array.from({ length: 8 }, (_, player) => owners.filter((owner) => owner === player).length);
    expect(land.filter((cells) => cells > 50).length).toBeGreaterThanOrEqual(6);
  });
});

describe("voronoi", () => {
  it.each([1, 2, 7, 100, 2000])("covers the picture once with %d cells of its colour", async (cells) => {
    const settings = `compose(layers=[blank(color=#006400), voronoi(cells=${cells}, border=0, bevel=0)])`;
    for (const time of [0, 3.7]) {
      const greens = (await drawOnce(settings, time, 640, 360)).filter((_, index) => index % 4 === 1);
      // Where three cells meet, their shares of a pixel are estimates.
      expect(greens.filter((green) => Math.abs(green - 100) > 8).length).toBeLessThanOrEqual(6 * cells);
      expect(greens.every((green) => green > 80)).toBe(true);
    }
  });

  it("anti-aliases its borders", async () => {
    const pixels = await drawOnce(
      "compose(layers=[blank(color=#ffffff), voronoi(cells=9, border=30, bevel=0)])",
      0,
      320,
      180,
    );
    expect(colorsOf(pixels)).toContain(0xff000000);
    expect(colorsOf(pixels).size).toBeGreaterThan(50);
  });

  it("deals anew only with randomize", async () => {
    const changes = async (settings: string) =>
      digest(await drawOnce(settings, 0)) !== digest(await drawOnce(settings, 1));
    expect(await changes("voronoi(drift=0)")).toBe(false);
    expect(await changes("voronoi(drift=0, randomize=on)")).toBe(true);
  });
});

describe("checkers", () => {
  /** At this size a cell is 10 pixels, and one starts at (45, 22). */
  const draw = (settings: string, time = 0, below = "blank(color=#0000ff)") =>
    drawOnce(`compose(layers=[${below}, checkers(size=200, ${settings})])`, time, 100, 54);
  const across = (pixels: Uint8Array) => [44, 45, 54, 55].map((x) => pixelAt(pixels, 100, x, 22));

  it("centres a filled cell, and leaves the picture in the others", async () => {
    expect(across(await draw("dynamics=odd"))).toEqual([BLUE, WHITE, WHITE, BLUE]);
    expect(across(await draw("dynamics=even, clear=color"))).toEqual([WHITE, BLACK, BLACK, WHITE]);
  });

  it("alternates at its rate, as a move by one cell does", async () => {
    const even = digest(await draw("dynamics=even"));
    expect(digest(await draw("dynamics=alternating, dynamics_rate=2", 0.6))).toBe(even);
    expect(digest(await draw("dynamics=alternating, dynamics_rate=2", 1.1))).not.toBe(even);
    expect(digest(await draw("offset=[1, 0]"))).toBe(even);
  });

  it("samples the picture at each cell's centre", async () => {
    const below = await drawOnce("compose(layers=[plasma])", 0, 100, 54);
    const [, first, last] = across(await draw("fill=sampled", 0, "plasma"));
    expect([first, last]).toEqual([pixelAt(below, 100, 50, 27), pixelAt(below, 100, 50, 27)]);
  });

  it("repeats its module in every filled cell", async () => {
    const pixels = await draw("fill_module=plasma");
    const cell = (left: number, top: number) =>
      Array.from({ length: 100 }, (_, index) =>
        pixelAt(pixels, 100, left + (index % 10), top + Math.floor(index / 10)).join(),
      );
    expect(new Set(cell(45, 22)).size).toBeGreaterThan(20);
    expect(cell(55, 32)).toEqual(cell(45, 22));
    expect(new Set(cell(55, 22))).toEqual(new Set([BLUE!.join()]));
  });

  it("shows the texture in textured cells", async () => {
    const settings = "compose(layers=[checkers(size=200, fill=textured, clear=color)], texture=blank(color=#0000ff))";
    expect(across(await drawOnce(settings, 0, 100, 54))).toEqual([BLACK, BLUE, BLUE, BLACK]);
  });
});
