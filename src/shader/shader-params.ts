import { param } from "../module/param.ts";
import type { Param, Params } from "../settings/param-types.ts";
import { cosTurns } from "../support/portable-math.ts";
import { FILTERS, type ShaderSource, type Uniform, WRAPS } from "./shader-source.ts";

const SWING_SECONDS = 6;
/** Keys that the settings themselves give a meaning. */
const RESERVED = ["label", "keys_from", "seed_from"];

const INPUT_PARAMS = {
  wrap: param.choice("What lies beyond its edges; auto is as the dialect says", ["auto", ...WRAPS]),
  filter: param.choice("How it is read between its pixels", ["auto", ...FILTERS]),
  pixels: param.vector("The width and height to draw it at; 0 for the shader's", { default: [0, 0], tap: false }),
};

export const BASIC_PARAMS = {
  file: param.file("The shader. Each of its uniforms is one more setting"),
  inputs: param.modules("The pictures for its channels, images or samplers, in order; none skips one", {
    default: "[]",
    // Random inputs would take the place of the picture below, or have no sampler to go to.
    presets: [],
    each: INPUT_PARAMS,
  }),
  resolution: param.float("The share of the frame's width and height at which it is drawn", {
    default: 1,
    min: 0.01,
    max: 1,
    tap: false,
    presets: [1, 0.5, 0.25],
  }),
  alpha: param.bool("Whether the picture below shows through where its alpha is less than 1", {}),
  portable: param.bool(
    "Whether tapline's own sin and cos replace the driver's, so that hashes agree across drivers",
    {},
  ),
};

export interface ShaderParams {
  readonly params: Params;
  /** The key of each uniform's setting, by the uniform's name. */
  readonly keys: ReadonlyMap<string, string>;
  /** Which of the taps that give way to uniforms are the module's own. */
  readonly has: { readonly speed: boolean; readonly mouse: boolean };
}

/** A uniform whose name is taken, in any case, gets `u_` before it. */
export function paramsOf(source: ShaderSource): ShaderParams {
  const params: Record<string, Param> = { ...BASIC_PARAMS };
  if (source.dialect === "Shadertoy") {
    const choices = ["none", "0", "1", "2", "3"] as const;
    params.music = param.choice("The number of the channel that gets the demo's music", choices);
  }
  const taken = new Set([...RESERVED, ...Object.keys(params)]);
  const keys = new Map<string, string>();
  for (const uniform of source.uniforms) {
    let key = uniform.name;
    while (taken.has(key.toLowerCase()) || key in Object.prototype) key = `u_${key}`;
    taken.add(key.toLowerCase());
    keys.set(uniform.name, key);
    params[key] = paramOf(uniform);
  }
  const uses = (kind: string): boolean => Object.values(source.supplied).some((one) => one.startsWith(kind));
  const has = { speed: !taken.has("speed") && uses("time"), mouse: !taken.has("mouse") && uses("mouse") };
  if (has.speed) params.speed = param.rate("How fast the shader's time runs", { default: 1, range: [0, 4] });
  if (has.mouse) {
    params.mouse = param.vector("In shares of the picture, from the bottom left", { default: [0, 0], range: [0, 1] });
  }
  return { params, keys, has };
}

function paramOf({ kind, default: numbers, range, presets, description, isProgress }: Uniform): Param {
  const [first = 0] = numbers;
  const around = [Math.min(0, 2 * Math.min(...numbers)), Math.max(1, 2 * Math.max(...numbers))] as const;
  const common = { description, tap: true, range: range ?? around, ...(presets && { presets }) };
  if (kind === "bool") return { ...common, kind, default: first !== 0, range: [0, 1] };
  if (kind === "color") return { ...common, kind, default: numbers, range: range ?? [0, 1] };
  if (kind === "vector" || kind === "array") return { ...common, kind, default: numbers };
  if (!isProgress) return { ...common, kind, default: first };
  return {
    ...common,
    kind,
    default: first,
    description: `${description}; it swings by itself until it is set or keyed`,
    auto: ({ time }) => 0.5 - 0.5 * cosTurns(time / SWING_SECONDS),
  };
}
