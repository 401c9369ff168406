import { InputError } from "../../support/errors.ts";

export function numberArgument(
  label: string,
  text: string,
  expected: string,
  isValid: (value: number) => boolean,
): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (!isValid(value)) throw new InputError(`${label} is "${text}". Give ${expected}.`);
  return value;
}

/** Whether a number can be a row, or a count of rows. */
export function isWhole(value: number): boolean {
  return value === (value | 0);
}
