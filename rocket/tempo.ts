import { MAX_ROW } from "./limits.ts";

/** The tempo from a row on. */
export interface TempoChange {
  readonly row: number;
  readonly bpm: number;
}

export interface Tempo {
  /** Beats a minute, up to the first change; may be fractional. */
  readonly bpm: number;
  /** Rows a beat. */
  readonly rpb: number;
  /** At whole rows above 0, in ascending order. A constant tempo has none. */
  readonly changes?: readonly TempoChange[];
}

/** A tempo as a demo file gives it: one number, or the beats a minute from each row on, starting with row 0. */
export type Bpm = number | Readonly<Record<number, number>>;

/** A stretch of constant tempo, which lasts until the next one starts. The first also covers the time before 0. */
export interface TempoSection extends TempoChange {
  /** The time at which it starts. */
  readonly seconds: number;
}

export const BPM_RANGE = { min: 0.01, max: 100_000 } as const;

/** Thousands of times the rounding error of these sums, yet only nanoseconds an hour into a demo. */
const TOLERANCE = 1e-12;

/**
 * The row at a time. A time that falls on a whole row but for rounding gives exactly that row, so
 * `rowAt(secondsAt(n))` is n, never just under it. A later time never gives an earlier row.
 */
export function rowAt(seconds: number, tempo: Tempo): number {
  const section = sectionAt(tempo, "seconds", seconds);
  const row = section.row + ((seconds - section.seconds) * section.bpm * tempo.rpb) / 60;
  const whole = Math.round(row);
  // The rounding error grows with the time, which after a slow section is large for its row.
  const rowsOfError = Math.abs(whole - section.row) + (section.seconds * section.bpm * tempo.rpb) / 60;
  return Math.abs(row - whole) <= rowsOfError * TOLERANCE ? whole : row;
}

/** The time at which a row starts. */
export function secondsAt(row: number, tempo: Tempo): number {
  return secondsWithin(sectionAt(tempo, "row", row), row, tempo.rpb);
}

/** The beats since time 0. */
export function beatAt(seconds: number, tempo: Tempo): number {
  const section = sectionAt(tempo, "seconds", seconds);
  return section.row / tempo.rpb + ((seconds - section.seconds) * section.bpm) / 60;
}

/** The beats a minute at a row. */
export function bpmAt(row: number, tempo: Tempo): number {
  return sectionAt(tempo, "row", row).bpm;
}

/** Why this cannot be a tempo, as sentences for its author, or undefined if it can. */
export function bpmProblem(bpm: Bpm): string | undefined {
  for (const [row, value] of Object.entries(typeof bpm === "number" ? { 0: bpm } : bpm)) {
    if (!/^(0|[1-9]\d*)$/.test(row) || Number(row) > MAX_ROW) {
      return `a tempo cannot start at row ${row}. Use a whole row from 0 to ${MAX_ROW}.`;
    }
    if (!(typeof value === "number" && value >= BPM_RANGE.min && value <= BPM_RANGE.max)) {
      const place = typeof bpm === "number" ? "" : ` at row ${row}`;
      return `${value}${place} is not a tempo. Use a number from ${BPM_RANGE.min} to ${BPM_RANGE.max}.`;
    }
  }
  if (typeof bpm === "number" || 0 in bpm) return undefined;
  return "there is no tempo for the start. Give one for row 0, as in {0: 133, 256: 160}.";
}

/** Throws a RangeError with `bpmProblem`'s words. A change to the tempo that already holds is left out. */
export function tempoOf(bpm: Bpm, rpb: number): Tempo {
  const problem = bpmProblem(bpm);
  if (problem !== undefined) throw new RangeError(problem);
  if (typeof bpm === "number") return { bpm, rpb };
  // An object lists its whole-number keys in ascending order.
  const entries = Object.entries(bpm).map(([row, value]) => ({ row: Number(row), bpm: value }));
  const [first, ...changes] = entries.filter((entry, index) => entry.bpm !== entries[index - 1]?.bpm);
  return { bpm: (first as TempoChange).bpm, rpb, ...(changes.length > 0 && { changes }) };
}

/** The inverse of `tempoOf`: a number where the tempo is constant. */
export function bpmOf(tempo: Tempo): Bpm {
  if (!tempo.changes?.length) return tempo.bpm;
  return Object.fromEntries(tempoSections(tempo).map(({ row, bpm }) => [row, bpm]));
}

/** The tempo with a change set at a row, or with undefined, removed. Throws as `tempoOf` does. */
export function withBpmAt(tempo: Tempo, row: number, bpm: number | undefined): Tempo {
  const others = tempoSections(tempo).filter((section) => section.row !== row);
  const entries = bpm === undefined ? others : [...others, { row, bpm }];
  return tempoOf(Object.fromEntries(entries.map((entry) => [entry.row, entry.bpm])), tempo.rpb);
}

/** The tempo with each change at the row that `move` gives it. Of several that meet on a row, the last holds. */
export function withChangesMoved(tempo: Tempo, move: (row: number) => number): Tempo {
  const moved = (tempo.changes ?? []).map(({ row, bpm }) => [move(row), bpm]);
  return tempoOf(Object.fromEntries([[0, tempo.bpm], ...moved]), tempo.rpb);
}

const knownSections = new WeakMap<Tempo, readonly TempoSection[]>();

/** Every stretch of constant tempo, in order; the first starts at row 0. */
export function tempoSections(tempo: Tempo): readonly TempoSection[] {
  const known = knownSections.get(tempo);
  if (known) return known;
  let last: TempoSection = { row: 0, bpm: tempo.bpm, seconds: 0 };
  const sections = [last];
  for (const { row, bpm } of tempo.changes ?? []) {
    last = { row, bpm, seconds: secondsWithin(last, row, tempo.rpb) };
    sections.push(last);
  }
  if (sections.length > 1) knownSections.set(tempo, sections);
  return sections;
}

/** The index in `tempoSections` of the section that holds a row or a time. */
export function sectionIndexAt(sections: readonly TempoSection[], measure: "row" | "seconds", place: number): number {
  let low = 1;
  let high = sections.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sections[middle] as TempoSection)[measure] <= place) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function sectionAt(tempo: Tempo, measure: "row" | "seconds", place: number): TempoSection {
  if (!tempo.changes) return { row: 0, bpm: tempo.bpm, seconds: 0 };
  const sections = tempoSections(tempo);
  return sections[sectionIndexAt(sections, measure, place)] as TempoSection;
}

function secondsWithin(section: TempoSection, row: number, rpb: number): number {
  return section.seconds + ((row - section.row) * 60) / (section.bpm * rpb);
}
