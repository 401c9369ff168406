import type { Setup } from "./setup.ts";

/** A setting's resolved values by key, for `when`. */
export type Siblings = Readonly<Record<string, unknown>>;

/** What a module's own automation may depend on. */
export interface Moment {
  readonly time: number;
  readonly beat: number;
  readonly seed: number;
}

export interface Described {
  readonly description: string;
  /** Whether the setting has any effect under the others. An idle one is accepted, but not offered and not a tap. */
  readonly when?: (settings: Siblings) => boolean;
  /** Values for menus and the randomizer, as they would be typed. Any valid value is accepted. */
  readonly presets?: readonly (string | number)[];
}

export interface Tappable extends Described {
  /** The tap's name where it differs from the key; false for a plain setting. */
  readonly tap: string | boolean;
  /** The useful range: a hint for sliders, not a clamp. */
  readonly range: readonly [number, number];
}

export interface NumberParam extends Tappable {
  readonly kind: "float" | "int" | "rate";
  readonly default: number;
  /** Hard limits: a setting outside them is an error, and a tap is clamped. */
  readonly min?: number;
  readonly max?: number;
  readonly auto?: (moment: Moment) => number;
}

export interface BooleanParam extends Tappable {
  readonly kind: "bool";
  readonly default: boolean;
  readonly auto?: (moment: Moment) => boolean;
}

export interface VectorParam extends Tappable {
  readonly kind: "vector" | "color" | "array";
  readonly default: readonly number[];
  /** One number or signal may be written for all of its numbers. */
  readonly uniform?: boolean;
  readonly auto?: (moment: Moment) => readonly number[];
}

export interface ChoiceParam extends Described {
  readonly kind: "choice";
  readonly default: string;
  readonly choices: readonly string[];
  /** Other accepted names, each with the choice that it means. */
  readonly aliases?: Readonly<Record<string, string>>;
}

export interface TextParam extends Described {
  /** A file is a path from the demo's folder: it is checked, watched and packed. */
  readonly kind: "text" | "file";
  readonly default: string;
  /** What is wrong with a value, with the remedy; undefined for a good one. */
  readonly check?: (text: string) => string | undefined;
}

export interface ModuleParam extends Described {
  readonly kind: "module";
  readonly default: string;
}

export interface ListParam extends Described {
  /** The items of `modules` exist as long as their owner; the owner of `setups` spawns them when it likes. */
  readonly kind: "modules" | "setups";
  readonly default: string;
  /** Settings that every item takes beside its own. Where a module has the same key, its own wins. */
  readonly each?: Params;
  readonly maximumItems?: number;
  /** The items are drawn over each other, so the randomizer picks one that fills the frame and then overlays. */
  readonly stacked?: boolean;
}

export type TapParam = NumberParam | BooleanParam | VectorParam;
export type Param = TapParam | ChoiceParam | TextParam | ModuleParam | ListParam;
export type Params = Readonly<Record<string, Param>>;

export interface RototillerMeaning {
  readonly default?: string | number;
  /** How many of our units make one of rototiller's. It may depend on the settings as they are written there. */
  readonly unit?: number | ((settings: Siblings) => number);
}

/** Anything that settings can name: a module, the sequencer, an output. */
export interface Schema {
  readonly name: string;
  readonly description: string;
  readonly params: Params;
  readonly overlay?: boolean;
  /** The randomizer and `all` skip a module with a flag; naming it works. */
  readonly flag?: "builtin" | "hermetic" | "experimental";
  /** The randomizer never picks it, because it flashes or says nothing without content. */
  readonly solo?: boolean;
  /** `all` leaves it out: at its defaults it shows nothing, or only what the list has already. */
  readonly unlisted?: boolean;
  /** It never uses its seed, so moving it needs no record until it has keys. */
  readonly seedless?: boolean;
  /** @internal The key of a module that has the seed that it would have in this one's place, and so the same look. */
  readonly wraps?: string;
  /** The settings that mean something else in rototiller's form. */
  readonly rototiller?: Readonly<Record<string, RototillerMeaning>>;
  /** @internal For a module whose `file` declares more settings: the module as that file makes it. Throws for a bad file. */
  readonly withFile?: (file: string, check?: (file: string) => void) => Schema;
  /** @internal The files that it reads beside those that its settings name, such as a shader's includes. */
  readonly files?: readonly string[];
  /** @internal Whether it reads the music's samples. */
  readonly hearsMusic?: (setup: Setup) => boolean;
  /** What is wrong with the settings together, with the remedy; undefined where they are good. */
  readonly check?: (setup: Setup) => string | undefined;
}

export interface Catalog {
  /** What its entries are called in messages. */
  readonly noun: string;
  /** By name, in any case. */
  find(name: string): Schema | undefined;
  /** In order of name. */
  all(): readonly Schema[];
  /** Throws for a file that must not be looked at. `reader` is the module's own file, which may have named it. */
  checkFile?(file: string, reader?: string): void;
}

export function canBeTap(param: Param): param is TapParam {
  return "tap" in param;
}

/** The name of a parameter's tap, if it has one. */
export function tapName(key: string, param: Param): string | undefined {
  if (!canBeTap(param) || param.tap === false) return undefined;
  return param.tap === true ? key : param.tap;
}

/** What follows the tap's name in the path of each of its pipes. */
export function tapSuffixes(param: TapParam): string[] {
  if (!Array.isArray(param.default)) return [""];
  const letters = param.kind === "color" ? "rgba" : param.kind === "vector" ? "xyzw" : "";
  return param.default.map((_, index) => `.${letters[index] ?? index}`);
}
