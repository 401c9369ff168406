import type { Color } from "../render/kernel-types.ts";
import type {
  BooleanParam,
  ChoiceParam,
  Described,
  ListParam,
  ModuleParam,
  Moment,
  NumberParam,
  Params,
  TextParam,
  VectorParam,
} from "../settings/param-types.ts";
import { parseHexColor } from "../settings/parse-plain.ts";
import type { Setup } from "../settings/setup.ts";
import type { Rate } from "../stream/tap.ts";

/** Tells the type checker what `draw` gets for a parameter. The field does not exist at run time. */
export interface Gives<Value> {
  readonly valueType?: Value;
}

/** What `draw` gets for a module's parameters. */
export type ValuesOf<P> = { readonly [Key in keyof P]: P[Key] extends Gives<infer Value> ? Value : unknown };

/** A module inside another, to pass to `frame.draw`. `Item` is what its list's `each` declares. */
export interface Child<Item = unknown> extends Gives<Item> {
  readonly path: string;
  readonly setup: Setup;
}

type Common = Omit<Described, "description">;

interface TapOptions<Value> extends Common {
  readonly tap?: string | boolean;
  /** The module's own automation, used while nothing sets or drives the tap. */
  readonly auto?: (moment: Moment) => Value;
}

type Bounds = Partial<Pick<NumberParam, "min" | "max" | "range">>;
type NumberOptions = TapOptions<number> & Bounds & { readonly default?: number };
type VectorOptions<Value> = TapOptions<Value> & Pick<Bounds, "range"> & { readonly default: Value };
type TextOptions = Common & Partial<Pick<TextParam, "default" | "check">>;
type Vector = readonly [number, number] | readonly [number, number, number] | readonly [number, number, number, number];
type Numbers<Tuple> = { readonly [Index in keyof Tuple]: number };

function number(kind: NumberParam["kind"], description: string, options: NumberOptions): NumberParam {
  const value = options.default ?? options.min ?? 0;
  const range = [options.min ?? Math.min(0, 2 * value), options.max ?? Math.max(1, 2 * value)] as const;
  return { kind, description, default: value, range, tap: true, ...options };
}

function colorOf(written: string): Color {
  const color = parseHexColor(written);
  if (!color) throw new Error(`the default colour "${written}" is not of the form #rrggbb`);
  return color;
}

/** Declares a parameter: its type, setting, tap, track, form field, random choices and line in the reference. */
export const param = {
  float(description: string, options: NumberOptions): NumberParam & Gives<number> {
    return number("float", description, options);
  },

  /** A whole number. What a track or a signal gives is rounded, then clamped to `min` and `max`. */
  int(description: string, options: NumberOptions): NumberParam & Gives<number> {
    return number("int", description, options);
  },

  /** A speed. Draw from its `phase`, which stays continuous when the rate is keyed. */
  rate(
    description: string,
    options: Omit<NumberOptions, "auto" | "min" | "max" | "tap"> & { tap?: string },
  ): NumberParam & Gives<Rate> {
    return number("rate", description, options);
  },

  /** A switch. It has a track only if `tap` is given. */
  bool(description: string, options: TapOptions<boolean> & { default?: boolean }): BooleanParam & Gives<boolean> {
    return { kind: "bool", description, default: false, range: [0, 1], tap: false, ...options };
  },

  /** Two to four numbers, with the tracks `.x .y .z .w`. */
  vector<const Value extends Vector>(
    description: string,
    options: Omit<VectorOptions<Numbers<Value>>, "default"> & { default: Value; uniform?: boolean },
  ): VectorParam & Gives<Numbers<Value>> {
    return { kind: "vector", description, range: [-1, 1], tap: true, ...options } as VectorParam;
  },

  /** A colour, with the tracks `.r .g .b`, each from 0 to 1. */
  color(description: string, options: TapOptions<Color> & { default: string }): VectorParam & Gives<Color> {
    return { kind: "color", description, range: [0, 1], tap: true, ...options, default: colorOf(options.default) };
  },

  /** A fixed number of values, such as a matrix, with the tracks `.0 .1` and so on. */
  array(description: string, options: VectorOptions<readonly number[]>): VectorParam & Gives<readonly number[]> {
    return { kind: "array", description, range: [-1, 1], tap: true, ...options };
  },

  /** One of a list of words, of which the first is the default. */
  choice<const Choice extends string>(
    description: string,
    choices: readonly [Choice, ...Choice[]],
    options: Common & { aliases?: Record<string, NoInfer<Choice>> } = {},
  ): ChoiceParam & Gives<Choice> {
    return { kind: "choice", description, choices, default: choices[0], ...options };
  },

  text(description: string, options: TextOptions = {}): TextParam & Gives<string> {
    return { kind: "text", description, default: "", ...options };
  },

  /** A path from the demo's folder, to load through `context.assets`; empty for none. */
  file(description: string, options: TextOptions = {}): TextParam & Gives<string> {
    return { kind: "file", description, default: "", ...options };
  },

  /** Another module; undefined for `none`. */
  module(description: string, options: Common & { default: string }): ModuleParam & Gives<Child | undefined> {
    return { kind: "module", description, ...options };
  },

  /** A list of modules; `all` stands for every ordinary one. Read an item's `each` values with `frame.read`. */
  modules<Each extends Params = Record<never, never>>(
    description: string,
    options: Common & { default: string; each?: Each; maximumItems?: number; stacked?: boolean },
  ): ListParam & Gives<readonly Child<ValuesOf<Each>>[]> {
    return { kind: "modules", description, ...options };
  },

  /** A list of modules that do not exist until `context.spawn` is given one. */
  setups(description: string, options: Common & { default: string }): ListParam & Gives<readonly Setup[]> {
    return { kind: "setups", description, ...options };
  },
};
