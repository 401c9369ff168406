// An author's module runs without type checks, so what it passes to kernels is checked here.
import type { Kernel, ParameterType } from "./kernel-types.ts";

/** Something other than a kernel was given as one. The host of an author's module may know which name was misspelt. */
export class NotAKernel extends Error {}

const NOT_A_NUMBER = "Look for 0 / 0, a misspelt name or an index past the end of an array.";

/** Throws unless a kernel suits its call: a computation of `count` items, or with a `count` of "draw", a drawing. */
export function checkCall(kernel: Kernel, count: number | "draw", values: readonly unknown[]): void {
  const draws = count === "draw";
  if (kernel?.parameters === undefined) {
    throw new NotAKernel(`${describe(kernel)} is not a kernel. Pass a function that the kernel file exports.`);
  }
  const { name, parameters, target } = kernel;
  if ((target === "Slice") === draws) {
    throw new Error(`kernel "${name}" takes a ${target}. Call it with ${draws ? "compute" : "frame.run"}.`);
  }
  if (values.length !== parameters.length) {
    throw new Error(`kernel "${name}" takes (${parameters.join(", ")}), not ${values.length} values`);
  }
  // The built-in kernels are written to take 0 for NaN.
  if (!kernel.library.authored) return;
  const countFault = !draws && faultOfNumber(count);
  if (countFault) throw new Error(`kernel "${name}" needs a count of items, but ${countFault}`);
  for (let index = 0; index < values.length; index++) {
    const type = parameters[index] as ParameterType;
    const fault = faultOf(type, values[index]);
    if (fault) throw new Error(`kernel "${name}" takes "${kernel.names?.[index]}: ${type}", but ${fault}`);
  }
}

/** Throws unless a value suits a type. `taker` is the function that got it. */
export function checkArgument(taker: string, type: ParameterType, value: unknown): void {
  const fault = faultOf(type, value);
  if (fault) throw new Error(`${taker} takes ${type === "Color" ? "a colour" : "a surface"}, but ${fault}`);
}

function faultOf(type: ParameterType, value: unknown): string | undefined {
  switch (type) {
    case "bool":
      return undefined;
    case "Rows":
    case "Texture":
      return has(value, "header") ? undefined : `got ${describe(value)}. ${remedyForSurface(value)}`;
    case "Floats":
    case "Ints":
    case "Bytes":
      return has(value, "length") ? undefined : `got ${describe(value)}. Pass an array, such as frame.floats(n).`;
    case "Color":
    case "Paint": {
      if (!has(value, "length")) return `got ${describe(value)}. Pass [red, green, blue], each from 0 to 1.`;
      const color = value as readonly unknown[];
      return faultOfNumber(color[0]) ?? faultOfNumber(color[1]) ?? faultOfNumber(color[2]);
    }
    default:
      return faultOfNumber(value);
  }
}

function faultOfNumber(value: unknown): string | undefined {
  if (typeof value === "boolean" || (typeof value === "number" && !Number.isNaN(value))) return undefined;
  if (has(value, "phase")) return "got a rate. Pass its .phase, which is how far it has got, or its .rate.";
  return `got ${describe(value)}. ${typeof value === "number" || value === undefined ? NOT_A_NUMBER : "Pass a number."}`;
}

function remedyForSurface(value: unknown): string {
  if (value instanceof Promise) return "Await it in `create`, then pass context.bitmapOf(image).";
  if (has(value, "pixels")) return "Make a surface of it in `create`, with context.bitmapOf(image).";
  if (has(value, "snapshot")) return "Pass its snapshot().";
  return has(value, "setup") ? "Pass frame.render(child)." : "Pass frame.snapshot() or a bitmap from the context.";
}

function describe(value: unknown): string {
  if (typeof value === "string") return "text";
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "a function" : String(value);
  if (value instanceof Promise) return "a promise";
  if (has(value, "header")) return "a surface";
  if (has(value, "pixels")) return "an image";
  if (has(value, "snapshot")) return "a frame";
  return has(value, "length") ? "an array" : has(value, "setup") ? "a module" : "an object";
}

function has(value: unknown, key: string): boolean {
  return typeof value === "object" && value !== null && key in value;
}
