import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";

/** The seed of a demo that names none. */
export const DEFAULT_SEED = 1;

export function parseSeed(text: string, place: string, radix: 10 | 16 = 16): number {
  const seed = /^(0x)?[\da-f]+$/i.test(text) ? Number.parseInt(text, radix) : Number.NaN;
  if (seed < 2 ** 32) return seed;
  throw new InputError(`${place}: ${quoted(text)} is not a seed. Give up to 8 hexadecimal digits, such as 0x1f2e.`);
}

export function printSeed(seed: number): string {
  return `0x${seed.toString(16)}`;
}
