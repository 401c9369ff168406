// JavaScript lets each engine round `Math.sin`, `**` and their kin in its own way. Whatever reaches a frame uses these
// instead, which give the same bits in every Node and browser.
import { fromBase64 } from "./base64.ts";
import { type Functions, wasm } from "./math.gen.ts";
import { fract, TAU } from "./math.ts";

const { exports } = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(wasm)));
const { memory: _, ...compiled } = exports as unknown as Functions & { memory: unknown };

export const { sin, cos, tan, asin, acos, atan2, exp, log, log2, pow } = compiled;

export function hypot(...sides: number[]): number {
  return sides.reduce((length, side) => compiled.hypot(length, side), 0);
}

export function sinTurns(turns: number): number {
  return sin(TAU * fract(turns));
}

export function cosTurns(turns: number): number {
  return cos(TAU * fract(turns));
}

/** What an author's module sees as `Math`. Its properties are plain, so that the optimizer can inline them. */
export const portableMath: unknown = {
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Math[name as keyof Math]])),
  ...compiled,
  hypot,
};
