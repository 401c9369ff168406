import { quoted, suggestion } from "../support/nearest.ts";
import { SettingsError, type Syntax } from "./syntax.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const HEXADECIMAL = /^0x[\da-f]+$/i;
const TRUE = ["on", "true", "yes"];
const FALSE = ["off", "false", "no"];

export function plainText(value: Syntax, path: string): string {
  if (value.kind === "text") return value.text;
  const found = value.kind === "list" ? "a list" : `${value.name}(...)`;
  throw new SettingsError(path, `expected a plain value, not ${found}. Put free text in "quotes".`);
}

export function parseNumber(written: string, path: string): number {
  // A minus that is copied from a page or a word processor is often a longer dash.
  const trimmed = written.trim().replace(/^[−–]/, "-");
  const number = DECIMAL.test(trimmed) || HEXADECIMAL.test(trimmed) ? Number(trimmed) : Number.NaN;
  // Adding zero turns -0, which would not survive printing, into 0.
  if (Number.isFinite(number)) return number + 0;
  const remedy = /^[+-]?\d+,\d+$/.test(trimmed)
    ? `Write ${trimmed.replace(",", ".")}, with a decimal point.`
    : /^[+-]?[\d.]+\s*%$/.test(trimmed)
      ? "Write a share without the percent sign, such as 0.5 for 50%."
      : "Write one such as 12 or -0.5.";
  throw new SettingsError(path, `${quoted(written)} is not a number. ${remedy}`);
}

export function parseChoice<Choice extends string>(written: string, choices: readonly Choice[], path: string): Choice {
  const lower = written.trim().toLowerCase();
  const choice = choices.find((candidate) => candidate.toLowerCase() === lower);
  if (choice !== undefined) return choice;
  throw new SettingsError(path, `unknown value ${quoted(written)}. ${suggestion(written, choices)}`);
}

export function parseBoolean(written: string, path: string): boolean {
  return TRUE.includes(parseChoice(written, [...TRUE, ...FALSE], path));
}

/** Red, green and blue from 0 to 1; undefined where the text is no hexadecimal colour. */
export function parseHexColor(written: string): [number, number, number] | undefined {
  const long = written.trim().replace(/^#(\w)(\w)(\w)$/, "#$1$1$2$2$3$3");
  const digits = /^(?:#|0x)?([\da-f]{6})$/i.exec(long)?.[1];
  if (digits === undefined) return undefined;
  const bits = Number.parseInt(digits, 16);
  return [(bits >> 16) / 255, ((bits >> 8) & 255) / 255, (bits & 255) / 255];
}
