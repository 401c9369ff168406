import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { defineModule, type Module, param } from "tapline";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { encodePng } from "../../src/export/png.ts";
import { canBeTap, tapName, tapSuffixes } from "../../src/settings/param-types.ts";
import { openRig } from "../support/open-rig.ts";
import { digest, drawOnce, type Rig } from "../support/rig.ts";

const WIDTH = 163;
const HEIGHT = 91;
const TILE = { left: 7, top: 5, width: 37, height: 21 };

const tile = defineModule({
  name: "tile",
  description: "Draws a module into part of a red frame",
  flag: "hermetic",
  params: { inner: param.module("The tile's module", { default: "none" }) },
  draw(frame, { inner }) {
    frame.clear([1, 0, 0]);
    frame.place(frame.render(inner, TILE.width, TILE.height), TILE.left, TILE.top);
  },
});

/** The example, then the module with each of its choices and presets in turn, alone and over a picture. */
function variantsOf({ name, params, example }: Module): string[] {
  const changes = Object.entries(params).flatMap(([key, declared]) => {
    if (declared.kind === "choice") return declared.choices.slice(1).map((choice) => `${key}=${choice}`);
    if (declared.kind === "bool") return [`${key}=${declared.default ? "off" : "on"}`];
    return declared.kind === "module" ? [`${key}=plasma`] : [];
  });
  const alone = [name, ...changes.map((change) => `${name}(${change})`)];
  return [example ?? name, ...alone, ...alone.map((settings) => `compose(layers=[plasma, ${settings}])`)];
}

function ownPipes(rig: Rig, module: Module) {
  const context = [...rig.root.tree()].findLast((candidate) => candidate.module === module);
  return context?.taps.filter((tap) => tap.key in module.params).flatMap((tap) => tap.pipes) ?? [];
}

/** The taps of a rig that change its picture, with the others at rest or all raised. */
async function effectiveTaps(rig: Rig, module: Module, wanted: Set<string>): Promise<string[]> {
  const pipes = ownPipes(rig, module);
  const found: string[] = [];
  for (const raised of [false, true]) {
    const rest = (range: readonly [number, number]) => (raised ? range[0] + 0.6 * (range[1] - range[0]) : undefined);
    for (const pipe of pipes) rig.hold(pipe.path, rest(pipe.param.range));
    const before = digest(await rig.draw(0.55, 96, 54));
    for (const { path, param: declared } of pipes) {
      const name = path.slice(path.lastIndexOf("/") + 1);
      const [low, high] = declared.range;
      for (const value of [low + 0.37 * (high - low), high, low]) {
        if (!wanted.has(name) || found.includes(name)) break;
        rig.hold(path, value);
        if (digest(await rig.draw(0.55, 96, 54)) !== before) found.push(name);
      }
      rig.hold(path, rest(declared.range));
    }
    if ([...wanted].every((name) => found.includes(name))) break;
  }
  return found;
}

describe.each(builtinModules.map((module) => [module.name, module] as const))("module %s:", (name, module) => {
  const example = module.example ?? name;

  it("has the same bytes however the frame is reached", async () => {
    const cold = digest(await drawOnce(example, 1.25, WIDTH, HEIGHT));
    for (const [fps, threads] of [
      [60, 1],
      [24, 2],
    ] as const) {
      const rig = await openRig(example, { threads });
      for (let frame = 0; frame < 1.25 * fps; frame++) await rig.draw(frame / fps, 32, 18);
      expect(digest(await rig.draw(1.25, WIDTH, HEIGHT)), `${fps} fps on ${threads} threads`).toBe(cold);
      await rig.draw(2.1, WIDTH, HEIGHT);
      expect(digest(await rig.draw(1.25, WIDTH, HEIGHT)), "sought backwards").toBe(cold);
    }
  });

  it("draws every variant opaquely, at 1x1 and at an odd size, whatever the memory held", async () => {
    for (const settings of new Set(variantsOf(module))) {
      const rig = await openRig(settings);
      expect((await rig.draw(0.2, 1, 1))[3], settings).toBe(255);
      const pixels = await rig.draw(0.2, WIDTH, HEIGHT);
      expect(
        pixels.every((byte, index) => index % 4 !== 3 || byte === 255),
        settings,
      ).toBe(true);
      const other = await drawOnce(settings, 0.2, WIDTH, HEIGHT, { threads: 2 });
      expect(digest(other), settings).toBe(digest(pixels));
    }
  });

  it("draws as a tile without touching a pixel outside it", async () => {
    const inner = example.replaceAll("/module/", "/module/tile/inner/");
    const pixels = new Uint32Array((await drawOnce(`tile(inner=${inner})`, 0.2, 64, 36, { modules: [tile] })).buffer);
    const outside = pixels.filter((_, index) => {
      const [x, y] = [(index % 64) - TILE.left, Math.floor(index / 64) - TILE.top];
      return x < 0 || y < 0 || x >= TILE.width || y >= TILE.height;
    });
    expect(new Set(outside)).toEqual(new Set([0xff0000ff]));
  });

  it("has no tap that leaves the picture as it is", async () => {
    const idle = new Set(
      Object.entries(module.params).flatMap(([key, declared]) => {
        const tap = tapName(key, declared);
        return tap && canBeTap(declared) ? tapSuffixes(declared).map((suffix) => tap + suffix) : [];
      }),
    );
    for (const settings of variantsOf(module)) {
      if (idle.size === 0) break;
      for (const tap of await effectiveTaps(await openRig(settings), module, idle)) idle.delete(tap);
    }
    expect([...idle]).toEqual([]);
  });

  it("survives zero, negative, huge and infinite taps, and is not poisoned by them", async () => {
    const extremes = [0, -1, -1e30, 1e30, Number.POSITIVE_INFINITY, Number.NaN];
    for (const settings of new Set(variantsOf(module))) {
      const rig = await openRig(settings);
      const pipes = ownPipes(rig, module);
      const before = digest(await rig.draw(0.05, 32, 18));
      const groups = settings === example ? [pipes, ...pipes.map((pipe) => [pipe])] : [pipes];
      for (const group of groups) {
        for (const value of extremes) {
          for (const pipe of group) rig.hold(pipe.path, value);
          await rig.draw(0.05, 32, 18);
        }
        for (const pipe of group) rig.hold(pipe.path, undefined);
      }
      expect(digest(await rig.draw(0.05, 32, 18)), settings).toBe(before);
    }
  });

  if (module.overlay) {
    it("keeps what it does not cover", async () => {
      const over = (color: string, time: number) =>
        drawOnce(`compose(layers=[blank(color=${color}), ${name}])`, time, WIDTH, HEIGHT);
      let showsThrough = false;
      for (const time of [0.07, 0.55, 1.38]) {
        showsThrough ||= digest(await over("#c02040", time)) !== digest(await over("#2080c0", time));
      }
      expect(showsThrough).toBe(true);
    });
  }

  if (module.seedless) {
    it("draws the same with any seed, as it declares", async () => {
      const plain = variantsOf(module)
        .slice(1)
        .filter((settings) => !settings.includes("plasma"));
      for (const settings of name === "compose" ? ["compose(layers=[text, shapes])"] : plain) {
        const [one, other] = [await drawOnce(settings, 0.55), await drawOnce(settings, 0.55, 64, 36, { seed: 2 })];
        expect(digest(other), settings).toBe(digest(one));
      }
    });
  }

  it("matches its reference picture", async () => {
    const path = fileURLToPath(new URL(`reference/${name}.png`, import.meta.url));
    const pixels = await drawOnce(example, 2, 160, 90);
    if (process.env.UPDATE_PICTURES) writeFileSync(path, await encodePng({ width: 160, height: 90, pixels }));
    const context = createCanvas(160, 90).getContext("2d");
    context.drawImage(await loadImage(readFileSync(path)), 0, 0);
    const expected = context.getImageData(0, 0, 160, 90).data;
    // Not exact, because fonts are rasterized by the platform's library.
    const difference = pixels.reduce((sum, byte, index) => sum + Math.abs(byte - expected[index]!), 0);
    expect(difference / pixels.length).toBeLessThan(0.1);
  });
});
