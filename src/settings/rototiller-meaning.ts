import type { Schema } from "./param-types.ts";
import type { Scalar, Setting } from "./setup.ts";
import { isSignal } from "./signal.ts";

/**
 * Turns the settings of a module that was written in rototiller's form into those that mean the same in the call form.
 * What it changes counts as given, so that printing keeps it.
 */
export function takeRototillerMeaning(schema: Schema, settings: Record<string, Setting>, given: Set<string>): void {
  for (const [key, { default: theirs, unit }] of Object.entries(schema.rototiller ?? {})) {
    const takesEffect = schema.params[key]?.when?.(settings) ?? true;
    if (theirs !== undefined && takesEffect && !given.has(key)) {
      settings[key] = theirs;
      given.add(key);
    }
    if (unit !== undefined && given.has(key)) settings[key] = times(unit, settings[key] as Scalar);
  }
}

function times(factor: number, value: Scalar): Scalar {
  // Rounding drops the error of the product, which would be printed.
  return isSignal(value) ? { signal: "mult", terms: [factor, value] } : Number((factor * value).toPrecision(15));
}
