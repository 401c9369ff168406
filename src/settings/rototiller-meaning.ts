import type { Schema } from "./param-types.ts";
import type { Scalar, Setting } from "./setup.ts";
import { isSignal } from "./signal.ts";

/**
 * Turns the settings of a module that was written in rototiller's form into those that mean the same in the call form.
 * What it changes counts as given, so that printing keeps it.
 */
export function takeRototillerMeaning(schema: Schema, settings: Record<string, Setting>, given: Set<string>): void {
  // A name alone is how the call form prints a module with no settings.
  if (!schema.rototiller || given.size === 0) return;
  const meanings = Object.entries(schema.rototiller);
  for (const [key, { default: theirs }] of meanings) {
    const takesEffect = schema.params[key]?.when?.(settings) ?? true;
    if (theirs !== undefined && takesEffect && !given.has(key)) {
      settings[key] = theirs;
      given.add(key);
    }
  }
  const written = { ...settings };
  for (const [key, { unit }] of meanings) {
    if (unit === undefined || !given.has(key)) continue;
    settings[key] = times(typeof unit === "number" ? unit : unit(written), settings[key] as Scalar);
  }
}

function times(factor: number, value: Scalar): Scalar {
  if (factor === 1) return value;
  // Rounding drops the error of the product, which would be printed.
  return isSignal(value) ? { signal: "mult", terms: [factor, value] } : Number((factor * value).toPrecision(7));
}
