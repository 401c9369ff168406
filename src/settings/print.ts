import { RECORD_KEYS, type Records } from "./lineage.ts";
import type { Param } from "./param-types.ts";
import { isActive, type Scalar, type Setting, type Setup } from "./setup.ts";
import { isSignal, type Signal } from "./signal.ts";

const BARE_TEXT = /^[\w./#+-](?:[\w./#+:-]|\[\d+\])*$/;

/** The call form. It holds what was given, or with `full`, every setting that has an effect as well. */
export function printSetup(setup: Setup, full = false): string {
  const entries = Object.entries(setup.params)
    .filter(([key, param]) => setup.given.has(key) || (full && isWorthPrinting(key, param, setup)))
    .map(([key, param]) => `${key}=${printSetting(param, setup.settings[key], full)}`);
  if (setup.label !== undefined) entries.unshift(`label=${printText(setup.label)}`);
  entries.push(...printRecords(setup));
  return entries.length === 0 ? setup.schema.name : `${setup.schema.name}(${entries.join(", ")})`;
}

/** The entries that say where a moved module's keys and seed come from. */
export function printRecords(records: Records): string[] {
  return (["keysFrom", "seedFrom"] as const).flatMap((field) => {
    const place = records[field];
    return place === undefined ? [] : `${RECORD_KEYS[field]}=${printText(place)}`;
  });
}

function isWorthPrinting(key: string, param: Param, setup: Setup): boolean {
  return isActive(param, setup) && setup.settings[key] !== undefined && setup.settings[key] !== "";
}

/** One setting's value as it would be typed in the call form. */
export function printSetting(param: Param, setting: Setting, full = false): string {
  if (setting === undefined) return "auto";
  if (typeof setting === "boolean") return setting ? "on" : "off";
  if (typeof setting === "string") return printText(setting);
  if (typeof setting === "number" || isSignal(setting)) return printScalar(setting);
  if (param.kind === "module") return printSetup(setting as Setup, full);
  if (param.kind === "modules" || param.kind === "setups") {
    // Spelling out a setup's defaults would fix what its owner is meant to choose.
    return `[${(setting as readonly Setup[]).map((item) => printSetup(item, full && param.kind === "modules")).join(", ")}]`;
  }
  const parts = setting as readonly Scalar[];
  return (
    (param.kind === "color" && parts.length === 3 && printHexColor(parts)) || `[${parts.map(printScalar).join(", ")}]`
  );
}

export function printText(content: string): string {
  return BARE_TEXT.test(content) ? content : JSON.stringify(content);
}

/** A tap's useful range, rounded for reading. */
export function printRange(range: readonly number[] = []): string {
  return range.map((end) => (Number.isInteger(end) ? end : Number(end.toPrecision(4)))).join(" to ");
}

function printHexColor(channels: readonly Scalar[]): string | undefined {
  const levels = channels.map((channel) => (typeof channel === "number" ? Math.round(channel * 255) : -1));
  const exact = levels.every((level, index) => level >= 0 && level <= 255 && level / 255 === channels[index]);
  return exact ? `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}` : undefined;
}

function printScalar(value: Scalar): string {
  return typeof value === "number" ? String(value) : `${value.signal}(${signalEntries(value).join(", ")})`;
}

function signalEntries(signal: Signal): string[] {
  if ("terms" in signal) return signal.terms.map(printScalar);
  const span = signal.min === 0 && signal.max === 1 ? [] : [`min=${signal.min}`, `max=${signal.max}`];
  if (signal.signal === "level") return [`band=${signal.band}`, ...span];
  return [`${signal.unit}=${signal.amount}`, ...span, ...(signal.phase ? [`phase=${signal.phase}`] : [])];
}
