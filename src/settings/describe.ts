import { type Catalog, canBeTap, type Param, type Params, type Schema, tapName, tapSuffixes } from "./param-types.ts";
import { printSetting } from "./print.ts";

/** A declaration as plain data, for forms, references and `--json`. */
export interface SchemaDescription {
  readonly name: string;
  readonly description: string;
  readonly overlay: boolean;
  readonly simulation: boolean;
  readonly flag: Schema["flag"];
  readonly params: readonly ParamDescription[];
}

export interface ParamDescription {
  readonly key: string;
  readonly kind: Param["kind"];
  readonly description: string;
  /** As it would be typed. */
  readonly default: string;
  /** Whether it has an effect only under some of the other settings. */
  readonly dependent: boolean;
  /** The last part of the path of each of its pipes. */
  readonly taps: readonly string[];
  readonly presets?: readonly string[];
  readonly choices?: readonly string[];
  readonly range?: readonly [number, number];
  readonly min?: number;
  readonly max?: number;
  /** The settings that each item of a list takes. */
  readonly each?: readonly ParamDescription[];
}

export function describeSchema(schema: Schema): SchemaDescription {
  const { name, description, flag, overlay = false } = schema;
  return {
    name,
    description,
    overlay,
    simulation: "simulation" in schema,
    flag,
    params: describeParams(schema.params),
  };
}

export function describeCatalog(catalog: Catalog): SchemaDescription[] {
  return catalog.all().map(describeSchema);
}

function describeParams(params: Params): ParamDescription[] {
  return Object.entries(params).map(([key, param]) => {
    const tap = tapName(key, param);
    return {
      key,
      kind: param.kind,
      description: param.description,
      default: printDefault(param),
      dependent: param.when !== undefined,
      taps: tap !== undefined && canBeTap(param) ? tapSuffixes(param).map((suffix) => tap + suffix) : [],
      presets: param.presets?.map(String),
      choices: param.kind === "choice" ? param.choices : undefined,
      range: canBeTap(param) ? param.range : undefined,
      min: "min" in param ? param.min : undefined,
      max: "max" in param ? param.max : undefined,
      each: "each" in param && param.each ? describeParams(param.each) : undefined,
    };
  });
}

function printDefault(param: Param): string {
  if (param.kind === "module" || param.kind === "modules" || param.kind === "setups") return param.default;
  return printSetting(param, "auto" in param && param.auto ? undefined : param.default);
}
