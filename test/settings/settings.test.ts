import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { describeCatalog } from "../../src/settings/describe.ts";
import { printSetup } from "../../src/settings/print.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { SettingsError } from "../../src/settings/syntax.ts";
import { probe } from "../support/probe.ts";

const catalog = createCatalog([...builtinModules, probe]);
const resolve = (source: string) => resolveSettings(source, catalog, "/module");
const reprint = (source: string) => printSetup(resolve(source));
const SEEDED = { seed: 20_26, numRuns: 500 };

describe("the two spellings", () => {
  it.each([
    ["moire", "moire"],
    ["moire,rings=40,centers=3", "moire(centers=3, rings=40)"],
    ["rings=40,moire", "moire(rings=40)"],
    [":moire,rings=:40", "moire(rings=40)"],
    [" MOIRE( Rings = .5e2 , ) ", "moire(rings=50)"],
    [
      String.raw`compose,layers=plasma\,moire\\\,rings\\\=64\\\,centers\\\=3,texture=moire\,rings\=5`,
      "compose(layers=[plasma, moire(centers=3, rings=64)], texture=moire(rings=5))",
    ],
    ["compose,layers=plasma:moire", "compose(layers=[plasma, moire])"],
    ["compose(layers=moire(rings=3))", "compose(layers=[moire(rings=3)])"],
    ["compose(layers=[])", "compose(layers=[])"],
    ["ref(path=/module/rkt/scenes/[0]/compose)", "ref(path=/module/rkt/scenes/[0]/compose)"],
    [
      "compose(layers=[moire(blend=ADD, label=top, opacity=.5)])",
      "compose(layers=[moire(label=top, opacity=0.5, blend=add)])",
    ],
    [String.raw`probe,words=a\,b\=c`, 'probe(words="a,b=c")'],
    [String.raw`probe(words="say \"hi\"\n\u00e9")`, String.raw`probe(words="say \"hi\"\né")`],
    ["probe(lit=Yes, mode=Ornate, tint=0x00FF00, at=[3, -4])", "probe(lit=on, at=[3, -4], tint=#00ff00, mode=fancy)"],
    [String.raw`probe,tint=00ff00,at=3\,4`, "probe(at=[3, 4], tint=#00ff00)"],
    ["probe(tint=[2, 0.5, sin(hz=2)], swing=auto)", "probe(tint=[2, 0.5, sin(hz=2)], swing=auto)"],
    [String.raw`moire,rings=sin\,beats\=4\,max\=40`, "moire(rings=sin(beats=4, min=0, max=40))"],
    ["moire(rings=add(1, mult(level(band=Bass), saw)))", "moire(rings=add(1, mult(level(band=bass), saw(hz=1))))"],
  ])("reads %s", (source, printed) => {
    expect(reprint(source)).toBe(printed);
    expect(reprint(printed)).toBe(printed);
  });

  it("accepts an idle setting, and leaves it out of the full form unless it was given", () => {
    expect(resolve("probe(frills=7)").settings.frills).toBe(7);
    expect(printSetup(resolve("probe"), true)).not.toContain("frills");
    expect(printSetup(resolve("probe(mode=fancy)"), true)).toContain("frills=4");
  });

  it("gives a setup that cannot be changed", () => {
    const setup = resolve("compose(layers=[moire])");
    expect([setup, setup.settings, setup.settings.layers].every(Object.isFrozen)).toBe(true);
  });

  it("accepts every default, preset and example that a module declares", () => {
    for (const { name, params } of describeCatalog(catalog)) {
      for (const { key, kind, presets = [], default: fallback } of params) {
        const typed = presets.map((preset) => (kind === "text" ? JSON.stringify(preset) : preset));
        for (const value of [fallback, ...typed]) expect(resolve(`${name}(${key}=${value})`).given).toContain(key);
      }
      const full = printSetup(resolve(name), true);
      expect(printSetup(resolve(full), true)).toBe(full);
    }
  });
});

describe("bad settings", () => {
  it.each([
    ["miore", '/module: unknown module "miore". Did you mean "moire"?'],
    [
      "compose(layers=[plasma, probe(cuont=3)])",
      '/module/compose/layers/[1]/probe: unknown setting "cuont". Did you mean "count"?',
    ],
    [
      "compose(layers=[moire(label=top, n_rings=3)])",
      '/module/compose/layers/top/moire: unknown setting "n_rings". Did you mean "rings"?',
    ],
    ["mixer(style=blnd)", '/module/mixer/style: unknown value "blnd". Did you mean "blend"?'],
    ["moire(rings=many)", '/module/moire/rings: "many" is not a number.'],
    ["moire(rings=1e999)", "is not a number"],
    ["moire(centers=2.5)", "2.5 is not a whole number"],
    ["moire(centers=99)", "The limit is 16"],
    ["moire(color=red)", '"red" is not a colour'],
    ["moire(rings=1, RINGS=2)", '"rings" is given twice'],
    ["moire(rings=sine(hz=1))", 'unknown signal "sine". Did you mean "sin"?'],
    ["moire(rings=sin(hz=1, beats=2))", "takes hz or beats"],
    ["probe(at=[1, 2, 3])", "expected 2 numbers, not 3"],
    ["moire(label=x)", "only a scene or an item of a list takes a label"],
    ["compose(layers=[moire(label=a), plasma(label=a)])", 'two items have the label "a"'],
    ["compose,layers=plasma,moire", '"moire" has no key'],
    ["compose(layers=[plasma, moire)", 'expected "," or "]"'],
    ['probe(words="open)', "a closing quote"],
    ["moire(rings=3) x", "expected the end"],
    ["", "no name is given"],
    [`${"probe(inner=".repeat(40)}none${")".repeat(40)}`, "limit of 32 levels"],
    [`compose(layers=${"[".repeat(100_000)}`, "limit of 32 levels"],
    [`probe,words=${"é".repeat(600_000)}`, "limit of 1 MiB"],
  ])("refuses case %#", (source, message) => {
    expect(() => resolve(source)).toThrow(message);
  });
});

describe("properties", () => {
  const escaped = (text: string) => text.replace(/[\\,=]|^:/g, "\\$&");
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => String(value + 0));
  const { tree } = fc.letrec<{ tree: { call: string; legacy: string } }>((self) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(number, fc.string({ unit: "binary" })).map(([amount, words]) => ({
        call: `probe(amount=${amount}, words=${JSON.stringify(words)})`,
        legacy: `probe,amount=${amount},words=${escaped(words)}`,
      })),
      fc.array(self("tree"), { minLength: 1, maxLength: 3 }).map((layers) => ({
        call: `compose(layers=[${layers.map(({ call }) => call).join(",")}])`,
        legacy: `compose,layers=${escaped(layers.map(({ legacy }) => escaped(legacy)).join(","))}`,
      })),
    ),
  }));

  it("reads one tree from both spellings, and from what it prints", () => {
    fc.assert(
      fc.property(tree, ({ call, legacy }) => {
        expect(reprint(legacy)).toBe(reprint(call));
        expect(resolve(reprint(call)).settings).toEqual(resolve(call).settings);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });

  it("answers any text with a setup or a settings error", () => {
    const pieces = fc.constantFrom(
      ..."probe compose layers inner rings moire sin add label all __proto__".split(" "),
      ...'()[],=\\":. 1#',
    );
    const soup = fc.array(pieces, { maxLength: 25 }).map((parts) => parts.join(""));
    fc.assert(
      fc.property(
        fc.oneof(
          soup,
          soup.map((rest) => `probe(${rest})`),
          fc.string({ unit: "binary" }),
        ),
        (source) => {
          try {
            expect(resolve(source).schema).toBeDefined();
          } catch (error) {
            expect(error).toBeInstanceOf(SettingsError);
          }
        },
      ),
      { ...SEEDED, numRuns: 3000 },
    );
  });
});
