import type { Context } from "../../module/context.ts";
import type { Sequencer } from "../../rkt/sequencer.ts";
import { trackOf } from "../../rkt/track-name.ts";
import { describeSchema } from "../../settings/describe.ts";
import { printSetting, printSetup } from "../../settings/print.ts";
import { isActive, nestedSetups, type Setup } from "../../settings/setup.ts";
import type { Pipe } from "../../stream/pipe.ts";
import type { Curve, FormField, FormNode, SceneDetail, TapEntry } from "../protocol.ts";

/** Values go out many times a second, so a huge scene shows only its first taps. */
const MOST_TAPS = 1000;
const CURVE_SAMPLES = 1200;

export function describeScene(slot: number | undefined, scene: Context | undefined): SceneDetail | null {
  if (slot === undefined || !scene) return null;
  return { slot, settings: printSetup(scene.setup), form: formOf(scene.setup, scene.path) };
}

function formOf(setup: Setup, path: string): FormNode {
  const nested = nestedSetups(setup);
  const fields = Object.entries(setup.params).map(([key, param]): FormField => {
    const common = { key, given: setup.given.has(key), active: isActive(param, setup) };
    const list = param.kind === "modules" || param.kind === "setups";
    if (!list && param.kind !== "module") return { ...common, value: printSetting(param, setup.settings[key]) };
    const items = nested.filter((item) => item.key === key).map((item) => formOf(item.setup, `${path}/${item.path}`));
    return { ...common, list, items };
  });
  const params = setup.schema.files && describeSchema(setup.schema).params;
  return { module: setup.schema.name, label: setup.label, path, fields, params };
}

function* pipesOf(scene: Context | undefined): Generator<[Context, string, Pipe]> {
  let count = 0;
  for (const context of scene?.tree() ?? []) {
    for (const { key, pipes } of context.taps) {
      for (const pipe of pipes) {
        if (count++ === MOST_TAPS) return;
        yield [context, key, pipe];
      }
    }
  }
}

export function describeTaps(scene: Context | undefined): TapEntry[] {
  return Array.from(pipesOf(scene), ([context, key, pipe]) => {
    const { path, param, driverKind } = pipe;
    const { description, kind, range } = param;
    const place = { context: context.path, moduleName: nameInScene(context), key };
    return { path, ...place, track: trackOf(pipe), description, kind, range, driver: driverKind };
  });
}

/** A layer goes by its label, or by its module and its place. What it wraps goes by its own module and the layer's place. */
function nameInScene(context: Context): string {
  const { parent, module, setup } = context;
  if (!parent) return module.name;
  const [key, item] = stepsTo(context);
  if (item !== undefined) return setup.label ?? `${module.name} ${item}`;
  // "module" says nothing, whereas "a_module" tells a mixer's two sides apart.
  return [module.name, key === "module" ? undefined : key, layerAround(parent)].filter(Boolean).join(" ");
}

function layerAround(context: Context): string | undefined {
  const item = stepsTo(context)[1];
  return context.parent && (item === undefined ? layerAround(context.parent) : (context.setup.label ?? item));
}

/** The setting of its parent that holds a context, and for a list, its place there. */
function stepsTo({ path, parent }: Context): string[] {
  return path.slice(parent?.path.length).split("/").slice(1, -1);
}

export function tapValues(scene: Context | undefined, seconds: number): Record<string, number> {
  return Object.fromEntries(Array.from(pipesOf(scene), ([, , pipe]) => [pipe.path, safeValue(pipe, seconds)]));
}

export function sampleCurve(
  sequencer: Sequencer,
  { path = "", from = 0, to = 60 }: { path?: string; from?: number; to?: number },
): Curve | null {
  const pipe = sequencer.stream.pipes.get(path);
  if (!pipe) return null;
  const samples = Array.from({ length: CURVE_SAMPLES }, (_, index) =>
    safeValue(pipe, from + ((to - from) * index) / (CURVE_SAMPLES - 1)),
  );
  const keys = (sequencer.tracks.find(trackOf(pipe))?.keys() ?? [])
    .map(({ row, value }) => [sequencer.secondsAt(row), value] as const)
    .filter(([seconds, value]) => seconds >= from && seconds <= to && Number.isFinite(value));
  return { path, from, to, samples, keys: keys.slice(0, CURVE_SAMPLES) };
}

function safeValue(pipe: Pipe, seconds: number): number {
  try {
    return Number(pipe.valueAt(seconds).toPrecision(6));
  } catch {
    // A module's own automation threw. Its frame shows why.
    return 0;
  }
}
