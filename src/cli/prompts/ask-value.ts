import { type ChoiceParam, canBeTap, type TapParam, type TextParam } from "../../settings/param-types.ts";
import { printRange, printSetting } from "../../settings/print.ts";
import { resolveValue } from "../../settings/resolve-value.ts";
import type { Setting } from "../../settings/setup.ts";
import { text } from "../../settings/syntax.ts";
import { choose, type } from "./questions.ts";

type ValueParam = TapParam | ChoiceParam | TextParam;

/** Asks for a setting that holds no module: a menu of its choices or presets, or any value that is valid. */
export async function askValue(key: string, param: ValueParam, setting: Setting): Promise<Setting> {
  const message = `${key}: ${param.description}`;
  const current = typeof setting === "string" ? setting : printSetting(param, setting);
  const read = (typed: string): Setting => resolveValue(param, text(typed), key, 1);
  const offered = offeredValues(param);
  if (offered.length > 0) {
    const values = offered.includes(current) ? offered : [current, ...offered];
    const isOpen = param.kind !== "choice" && (param.kind !== "bool" || param.tap !== false);
    const choices = values.map((value) => ({ value, label: value || "(empty)" }));
    const other = isOpen ? [{ value: undefined, label: "Another value..." }] : [];
    const picked = await choose<string | undefined>(message, [...choices, ...other], current);
    if (picked !== undefined) return read(picked);
  }
  return type(message + hintOf(param), current, read);
}

function offeredValues(param: ValueParam): readonly string[] {
  if (param.kind === "choice") return param.choices;
  return param.kind === "bool" ? ["on", "off"] : (param.presets ?? []).map(String);
}

function hintOf(param: ValueParam): string {
  if (param.kind === "color") return " (#rrggbb)";
  return canBeTap(param) && param.tap ? ` (usually ${printRange(param.range)}, or a signal such as sin(hz=1))` : "";
}
