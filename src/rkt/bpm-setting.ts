import { BPM_RANGE, type Bpm, bpmProblem } from "../../rocket/tempo.ts";
import { parseNumber } from "../settings/parse-plain.ts";
import { problemOf, SettingsError } from "../settings/syntax.ts";
import { quoted } from "../support/nearest.ts";

const EXAMPLE = "{0: 133, 256: 160}";

/** Reads the `bpm` setting: a number, or the tempo from each row on. Throws a SettingsError. */
export function parseBpm(written: string): Bpm {
  if (!/[{}:]/.test(written)) return parseTempo(written, "");
  const bpm: Record<number, number> = {};
  const entries = written.replace(/^\s*\{(.*)\}\s*$/s, "$1").split(",");
  for (const entry of entries.filter((each) => each.trim() !== "")) {
    const [, rowText, value] = /^([^:{}]+):([^:{}]+)$/.exec(entry) ?? [];
    if (!rowText || !value) throw fault(`${quoted(entry.trim())} is not ROW: BPM. Write tempo changes as ${EXAMPLE}.`);
    const row = parseNumber(rowText, "bpm");
    if (row in bpm) throw fault(`row ${row} is given twice. Remove one.`);
    bpm[row] = parseTempo(value, ` at row ${row}`);
  }
  const problem = bpmProblem(bpm);
  if (problem) throw fault(problem);
  return bpm;
}

/** The inverse of `parseBpm`. */
export function printBpm(bpm: Bpm): string {
  if (typeof bpm === "number") return String(bpm);
  const entries = Object.entries(bpm).map(([row, value]) => `${row}: ${value}`);
  return `{${entries.join(", ")}}`;
}

/** What is wrong with the setting, with the remedy; undefined for a good one. */
export function checkBpm(written: string): string | undefined {
  return problemOf(() => parseBpm(written));
}

function parseTempo(written: string, place: string): number {
  const bpm = parseNumber(written.trim(), "bpm");
  if (bpm < BPM_RANGE.min) throw fault(`${bpm}${place} is too small. The least is ${BPM_RANGE.min}.`);
  if (bpm > BPM_RANGE.max) throw fault(`${bpm}${place} is too large. The limit is ${BPM_RANGE.max}.`);
  return bpm;
}

function fault(problem: string): SettingsError {
  return new SettingsError("bpm", problem);
}
