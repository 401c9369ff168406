import { hashText, mixSeed, random } from "../support/random.ts";
import type { Catalog, ListParam, ModuleParam, Param, Schema } from "./param-types.ts";
import { asCall } from "./parse.ts";
import { resolveSettings } from "./resolve.ts";
import { resolveValue } from "./resolve-value.ts";
import { isActive, type Setting, type Setup } from "./setup.ts";
import { text } from "./syntax.ts";

/** Modules this deep keep their default children, so that a random setup stays small and quick. */
const DEEPEST_CHOICE = 2;
const ATTEMPTS = 8;
const PATH = "/random";

/**
 * Fills in what was not given, here and in every module within, from presets and choices. A label, and the settings
 * that a list gives its items, stay as they are. The same seed gives the same setup, and printing it loses nothing.
 */
export function randomizeSetup(setup: Setup, catalog: Catalog, seed: number): Setup {
  return new Randomizer(catalog).fill(setup, seed, 0);
}

/** A random module with random settings. */
export function randomSetup(catalog: Catalog, seed: number): Setup {
  const ordinary = catalog.all().filter((schema) => !schema.flag && !schema.solo);
  const name = pick(ordinary, seed)?.name ?? "blank";
  return randomizeSetup(resolveSettings(name, catalog, PATH), catalog, mixSeed(seed, 1));
}

/** The items in a seeded order. */
export function shuffled<Item>(items: readonly Item[], seed: number): Item[] {
  const ranked = items.map((item, index) => ({ item, rank: random(seed, index) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

function pick<Item>(items: readonly Item[], seed: number): Item | undefined {
  return items[Math.floor(random(seed, 0) * items.length)];
}

function holdsList({ params }: Schema): boolean {
  return Object.values(params).some(({ kind }) => kind === "modules" || kind === "setups");
}

class Randomizer {
  constructor(private readonly catalog: Catalog) {}

  fill(setup: Setup, seed: number, depth: number): Setup {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const candidate = this.attempt(setup, mixSeed(seed, attempt), depth);
      if (!setup.schema.check?.(candidate)) return candidate;
    }
    return setup;
  }

  private attempt(setup: Setup, seed: number, depth: number): Setup {
    const settings = { ...setup.settings };
    const given = new Set(setup.given);
    const result = { ...setup, settings, given };
    const own = Object.entries(setup.schema.params);
    for (const [key, param] of own) {
      const keySeed = hashText(seed, key);
      const value = given.has(key)
        ? this.fillWithin(param, settings[key], keySeed, depth + 1)
        : this.choose(param, keySeed, depth + 1);
      if (value === undefined) continue;
      settings[key] = value;
      given.add(key);
    }
    // Only now is it known which choices have an effect, since `when` may look at any other setting.
    for (const [key, param] of own) {
      if (isActive(param, result)) continue;
      settings[key] = setup.settings[key];
      if (!setup.given.has(key)) given.delete(key);
    }
    Object.freeze(settings);
    return Object.freeze(result);
  }

  private fillWithin(param: Param, setting: Setting, seed: number, depth: number): Setting {
    if (param.kind === "module") return this.fill(setting as Setup, seed, depth);
    if (param.kind !== "modules") return setting;
    return Object.freeze((setting as readonly Setup[]).map((item, at) => this.fill(item, mixSeed(seed, at), depth)));
  }

  /** Undefined where there is nothing to choose from. */
  private choose(param: Param, seed: number, depth: number): Setting {
    switch (param.kind) {
      case "setups":
        return undefined;
      case "module":
        return depth > DEEPEST_CHOICE ? undefined : this.chooseModule(param, seed, depth);
      case "modules":
        return depth > DEEPEST_CHOICE || param.presets?.length === 0 ? undefined : this.chooseList(param, seed, depth);
      default: {
        const value = pick(param.presets ?? (param.kind === "choice" ? param.choices : []), seed);
        return value === undefined ? undefined : resolveValue(param, text(String(value)), PATH, 1);
      }
    }
  }

  private chooseModule(param: ModuleParam, seed: number, depth: number): Setting {
    // An extra picture is a treat: with one every time, random setups are cluttered and slow.
    if (param.default === "none" && random(seed, 2) < 0.4) return undefined;
    const usable = (param.presets ?? []).map(String).filter((preset) => {
      const schema = this.catalog.find(asCall(text(preset), PATH).name);
      // A layer that is filled with an overlay alone is mostly black.
      return schema && (schema.name === "none" || !(schema.flag || schema.solo || (depth > 1 && schema.overlay)));
    });
    const preset = pick(usable, seed);
    return preset && this.fill(resolveSettings(preset, this.catalog, PATH), mixSeed(seed, 1), depth);
  }

  private chooseList(param: ListParam, seed: number, depth: number): Setting {
    const simple = this.catalog.all().filter((schema) => !schema.flag && !schema.solo && !holdsList(schema));
    const order = shuffled(simple, mixSeed(seed, 1));
    const bases = order.filter((schema) => !schema.overlay);
    const overlays = order.filter((schema) => schema.overlay);
    const schemas = param.stacked
      ? [...bases.slice(0, 1), ...overlays.slice(0, pick([1, 2, 2, 3], seed))]
      : order.slice(0, pick([4, 6, 9], seed));
    const items = schemas
      .slice(0, param.maximumItems)
      .map(({ name }, index) => resolveSettings(name, this.catalog, PATH, { index, each: param.each }));
    return items.length === 0 ? undefined : this.fillWithin(param, items, mixSeed(seed, 2), depth);
  }
}
