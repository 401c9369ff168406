import { defineModule, param } from "tapline";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { printSetup } from "../../src/settings/print.ts";
import { randomizeSetup, randomSetup } from "../../src/settings/randomize.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { nestedSetups, type Setup } from "../../src/settings/setup.ts";

const nest = defineModule({
  name: "nest",
  description: "Holds itself",
  flag: "experimental",
  params: {
    early: param.int("Active with a later setting", { presets: [1, 2], when: ({ mode }) => mode === "b" }),
    mode: param.choice("A choice", ["a", "b", "c"]),
    free: param.float("No presets", { default: 7 }),
    inner: param.module("A module", { default: "blank", presets: ["plasma", "absent", "rtv"] }),
  },
  check: ({ settings }) => (settings.mode === "c" ? "c is not allowed" : undefined),
  draw() {},
});
const catalog = createCatalog([...builtinModules, nest]);
const seeds = Array.from({ length: 100 }, (_, seed) => seed);
const resolve = (settings: string) => resolveSettings(settings, catalog, "/scenes", { index: 0 });
const randomized = (settings: string, seed: number) => randomizeSetup(resolve(settings), catalog, seed);
const treeOf = (setup: Setup): Setup[] => [setup, ...nestedSetups(setup).flatMap((nested) => treeOf(nested.setup))];

describe("the randomizer", () => {
  it("gives the same setup for a seed, and many for many", () => {
    const all = () => seeds.map((seed) => printSetup(randomized("compose", seed)));
    expect(all()).toEqual(all());
    expect(new Set(all()).size).toBeGreaterThan(90);
  });

  it("gives a shader no inputs", () => {
    for (const seed of seeds) expect(randomized("shader", seed).settings.inputs).toEqual([]);
  });

  it("keeps what was given at every level, and fills in around it", () => {
    const colors = new Set<string>();
    for (const seed of seeds) {
      const setup = randomized("compose(label=intro, layers=[moire(label=m, rings=sin(hz=2), opacity=0.5)])", seed);
      const layers = setup.settings.layers as Setup[];
      expect(setup.label).toBe("intro");
      expect(layers).toHaveLength(1);
      expect(printSetup(layers[0]!)).toMatch(/^moire\(label=m, .*rings=sin\(hz=2\).*opacity=0.5\)$/);
      colors.add(String(layers[0]!.settings.color));
    }
    expect(colors.size).toBeGreaterThan(1);
  });

  it("sets only what is active, valid and has something to choose from", () => {
    const printed = seeds.map((seed) => printSetup(randomized("nest", seed)).replace(/plasma\(.*/, "plasma"));
    expect([...new Set(printed)].sort()).toEqual([
      "nest(early=1, mode=b, inner=plasma",
      "nest(early=2, mode=b, inner=plasma",
      "nest(mode=a, inner=plasma",
    ]);
  });

  it("prints to a string that resolves to the same, for every module", () => {
    const setups = [
      ...seeds.map((seed) => randomSetup(catalog, seed)),
      ...catalog.all().flatMap(({ name }) => seeds.slice(0, 20).map((seed) => randomized(name, seed))),
    ];
    for (const setup of setups) expect(printSetup(resolve(printSetup(setup)), true)).toBe(printSetup(setup, true));
  });

  it("composes one base and a few overlays, none of them flagged or flashing", () => {
    for (const seed of seeds) {
      const setup = randomized("compose", seed);
      const overlays = (setup.settings.layers as Setup[]).map(({ schema }) => Boolean(schema.overlay));
      expect(overlays.join()).toMatch(/^false(,true){1,3}$/);
      const schemas = treeOf(setup).map(({ schema }) => schema);
      expect(schemas.filter(({ name, flag, solo }) => (flag || solo) && name !== "none")).toEqual([]);
      expect(schemas.filter(({ name }) => name === "strobe" || name === "snow")).toEqual([]);
      expect(schemas.length).toBeLessThan(20);
    }
  });
});
