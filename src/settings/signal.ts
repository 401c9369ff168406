import { quoted, suggestion } from "../support/nearest.ts";
import { asCall, isCallForm } from "./parse.ts";
import { parseChoice, parseNumber, plainText } from "./parse-plain.ts";
import { type Call, checkLevel, SettingsError, type Syntax } from "./syntax.ts";

export const WAVES = ["sin", "triangle", "saw", "square", "noise"] as const;
export const BANDS = ["bass", "mid", "treble", "all"] as const;
const SIGNALS = [...WAVES, "add", "mult", "level"] as const;

export type MusicBand = (typeof BANDS)[number];

/** A function of the timeline, written as a tap's setting. */
export type Signal = Wave | Level | Combination;

export interface Wave {
  readonly signal: (typeof WAVES)[number];
  /** With `hz`, cycles a second; with `beats`, the length of a cycle. */
  readonly unit: "hz" | "beats";
  readonly amount: number;
  /** In cycles. */
  readonly phase: number;
  readonly min: number;
  readonly max: number;
}

export interface Level {
  readonly signal: "level";
  readonly band: MusicBand;
  readonly min: number;
  readonly max: number;
}

export interface Combination {
  readonly signal: "add" | "mult";
  readonly terms: readonly (number | Signal)[];
}

export function isSignal(value: unknown): value is Signal {
  return typeof value === "object" && value !== null && "signal" in value;
}

/** Whether a value is written as a signal rather than as a constant. */
export function namesSignal(value: Syntax): boolean {
  if (value.kind !== "text") return value.kind === "call";
  const [name = ""] = value.text.trim().toLowerCase().split(",", 1);
  return isCallForm(value.text) || (SIGNALS as readonly string[]).includes(name);
}

export function resolveScalar(value: Syntax, path: string, level: number): number | Signal {
  return namesSignal(value)
    ? resolveSignal(asCall(value, path), path, level)
    : parseNumber(plainText(value, path), path);
}

function resolveSignal(call: Call, path: string, level: number): Signal {
  checkLevel(level, path);
  const signal = SIGNALS.find((name) => name === call.name.toLowerCase());
  if (!signal) throw new SettingsError(path, `unknown signal ${quoted(call.name)}. ${suggestion(call.name, SIGNALS)}`);
  if (signal === "add" || signal === "mult") {
    if (call.entries.length === 0)
      throw new SettingsError(path, `${signal} needs values, as in ${signal}(2, sin(hz=1)).`);
    return { signal, terms: call.entries.map((entry) => resolveScalar(entry.value, path, level + 1)) };
  }
  const given = readEntries(
    call,
    signal === "level" ? ["band", "min", "max"] : ["hz", "beats", "phase", "min", "max"],
    path,
  );
  const number = (key: string, fallback: number): number => {
    const written = given.get(key);
    return written === undefined ? fallback : parseNumber(written, `${path}/${signal}/${key}`);
  };
  const span = { min: number("min", 0), max: number("max", 1) };
  if (signal === "level")
    return { signal, band: parseChoice(given.get("band") ?? "all", BANDS, `${path}/level/band`), ...span };
  if (given.has("hz") && given.has("beats")) throw new SettingsError(path, `${signal} takes hz or beats. Remove one.`);
  const unit = given.has("beats") ? "beats" : "hz";
  const amount = number(unit, 1);
  if (unit === "beats" && amount === 0)
    throw new SettingsError(path, `${signal} cannot last 0 beats. Give its length.`);
  return { signal, unit, amount, phase: number("phase", 0), ...span };
}

function readEntries(call: Call, keys: readonly string[], path: string): Map<string, string> {
  return new Map(
    call.entries.map(({ key, value }) => {
      if (key === undefined) throw new SettingsError(path, `${call.name} takes named values: ${keys.join(", ")}.`);
      if (!keys.includes(key.toLowerCase())) {
        throw new SettingsError(`${path}/${call.name}`, `unknown setting ${quoted(key)}. ${suggestion(key, keys)}`);
      }
      return [key.toLowerCase(), plainText(value, `${path}/${call.name}/${key}`)];
    }),
  );
}
