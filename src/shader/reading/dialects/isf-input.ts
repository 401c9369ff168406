import { InputError } from "../../../support/errors.ts";
import type { Uniform } from "../../shader-source.ts";
import { field, listOf } from "./dialect.ts";

const TYPES = new Map<string, { glsl: string; kind: Uniform["kind"]; default: readonly number[] }>([
  ["float", { glsl: "float", kind: "float", default: [0] }],
  ["long", { glsl: "int", kind: "int", default: [0] }],
  ["bool", { glsl: "bool", kind: "bool", default: [0] }],
  ["event", { glsl: "bool", kind: "bool", default: [0] }],
  ["point2D", { glsl: "vec2", kind: "vector", default: [0, 0] }],
  ["color", { glsl: "vec4", kind: "color", default: [0, 0, 0, 1] }],
]);

export function glslTypeOf(type: string, name: string, file: string): string {
  const found = TYPES.get(type);
  if (found) return found.glsl;
  const types = [...TYPES.keys(), "image", "audio", "audioFFT"].join(", ");
  throw new InputError(`${file}: the input ${name} has the TYPE "${type}". Use one of ${types}.`);
}

/** An entry of an ISF header's INPUTS, whose type `glslTypeOf` has accepted. */
export function uniformOfInput(input: unknown, name: string, inTransition: boolean): Uniform {
  const type = String(field(input, "TYPE"));
  const { kind = "float", default: zero = [0] } = TYPES.get(type) ?? {};
  const numbers = (key: string): number[] => [field(input, key) ?? []].flat().map(Number).filter(Number.isFinite);
  const [given, presets, lows, highs] = [numbers("DEFAULT"), numbers("VALUES"), numbers("MIN"), numbers("MAX")];
  const range = [Math.min(...lows, ...presets), Math.max(...highs, ...presets)] as const;
  const labels = listOf(field(input, "LABELS")).map((label, index) => `${presets[index] ?? index} ${label}`);
  const fallback = (index: number): number | undefined => presets[0] ?? (type === "float" ? lows[index] : undefined);
  const value = zero.map((number, index) => given[index] ?? fallback(index) ?? number);
  return {
    name,
    kind,
    default: kind === "int" ? value.map(Math.round) : value,
    ...(range[0] < range[1] && kind !== "color" && { range }),
    ...(presets.length > 0 && { presets }),
    description: [field(input, "LABEL") || `The shader's ${type}`, labels.join(", ")].filter(Boolean).join(": "),
    isProgress: inTransition && name === "progress",
  };
}
