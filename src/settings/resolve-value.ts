import { quoted } from "../support/nearest.ts";
import type { ChoiceParam, NumberParam, TapParam, TextParam, VectorParam } from "./param-types.ts";
import { asCall, asList, isCallForm } from "./parse.ts";
import { parseBoolean, parseChoice, parseHexColor, parseNumber, plainText } from "./parse-plain.ts";
import type { Scalar, Setting } from "./setup.ts";
import { namesSignal, resolveScalar } from "./signal.ts";
import { SettingsError, type Syntax } from "./syntax.ts";

/** No colour is meant to be this many times as bright as white, so whole numbers that reach it are levels. */
const LEAST_LEVEL = 16;

/** Resolves a setting that holds no module. */
export function resolveValue(
  param: TapParam | ChoiceParam | TextParam,
  value: Syntax,
  path: string,
  level: number,
): Setting {
  if ("auto" in param && param.auto && value.kind === "text" && value.text.trim().toLowerCase() === "auto")
    return undefined;
  switch (param.kind) {
    case "float":
    case "int":
    case "rate":
      return param.tap && namesSignal(value) ? resolveScalar(value, path, level) : resolveNumber(param, value, path);
    case "bool":
      return param.tap && namesSignal(value)
        ? resolveScalar(value, path, level)
        : parseBoolean(plainText(value, path), path);
    case "vector":
    case "color":
    case "array":
      return Object.freeze(resolveVector(param, value, path, level));
    case "choice": {
      const choice = parseChoice(plainText(value, path), [...param.choices, ...Object.keys(param.aliases ?? {})], path);
      return param.aliases?.[choice] ?? choice;
    }
    default: {
      const written = param.kind === "file" ? filePath(value, path) : plainText(value, path);
      const problem = param.check?.(written);
      if (problem) throw new SettingsError(path, problem);
      return written;
    }
  }
}

/** Slashes separate folders on every system, so a demo from Windows plays anywhere. */
export function filePath(value: Syntax, path: string): string {
  return ((value.kind === "text" && value.asPath) || plainText(value, path)).replaceAll("\\", "/");
}

function resolveNumber({ kind, min, max }: NumberParam, value: Syntax, path: string): number {
  const number = parseNumber(plainText(value, path), path);
  if (kind === "int" && !Number.isInteger(number)) {
    throw new SettingsError(path, `${number} is not a whole number. Did you mean ${Math.round(number)}?`);
  }
  if (min !== undefined && number < min) throw new SettingsError(path, `${number} is too small. The least is ${min}.`);
  if (max !== undefined && number > max) throw new SettingsError(path, `${number} is too large. The limit is ${max}.`);
  return number;
}

function isLevel(part: Scalar): part is number {
  return typeof part === "number" && Number.isInteger(part) && part >= 0 && part <= 255;
}

/** A colour that is written in hexadecimal or as rgb(255, 136, 0). */
function spelledColor(value: Syntax, path: string): number[] | undefined {
  if (value.kind === "list") return undefined;
  if (value.kind === "text" && !isCallForm(value.text)) return parseHexColor(value.text);
  const { name, entries } = asCall(value, path);
  if (name.toLowerCase() !== "rgb" || entries.length !== 3) return undefined;
  const levels = entries.map((entry) => parseNumber(plainText(entry.value, path), path));
  if (levels.every(isLevel) && entries.every(({ key }) => key === undefined)) return levels.map((level) => level / 255);
  throw new SettingsError(path, "rgb takes three whole numbers from 0 to 255, as in rgb(255, 136, 0).");
}

function resolveVector(param: VectorParam, value: Syntax, path: string, level: number): Scalar[] {
  const color = param.kind === "color" ? spelledColor(value, path) : undefined;
  // A shader's colour may have an alpha too.
  if (color) return param.default.map((_, index) => color[index] ?? 1);
  if (param.uniform && namesSignal(value)) return param.default.map(() => resolveScalar(value, path, level + 1));
  const written = asList(value, path);
  const items = param.uniform && written.length === 1 ? param.default.flatMap(() => written) : written;
  if (items.length === param.default.length) {
    const parts = items.map((item) =>
      param.tap ? resolveScalar(item, path, level + 1) : parseNumber(plainText(item, path), path),
    );
    const areLevels =
      param.kind === "color" && parts.length === 3 && parts.every(isLevel) && Math.max(...parts) >= LEAST_LEVEL;
    return areLevels ? parts.map((part) => part / 255) : parts;
  }
  const found = value.kind === "text" ? quoted(value.text) : "this";
  throw new SettingsError(
    path,
    param.kind === "color"
      ? `${found} is not a colour. Write #rrggbb, such as #ff8800, or [${[..."rgba".slice(0, param.default.length)].join(", ")}] from 0 to 1.`
      : `expected ${param.default.length} numbers, not ${items.length}. Write them as [${param.default.join(", ")}].`,
  );
}
