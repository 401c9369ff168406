import { parseValue, plainValue, shortestValue } from "./key-value.ts";
import { FILE_LIMIT, MAX_FILE_BYTES, MAX_ROW } from "./limits.ts";
import type { RocketDocument, TrackLook } from "./rocket-document.ts";
import { RocketFileError } from "./rocket-file-error.ts";
import type { Key, Track } from "./track.ts";
import { nameFault } from "./track-name.ts";

export type AttributeValues = Readonly<Record<string, string | number | undefined>>;

const DEFAULT_ROWS = 10000;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/**
 * The text of a .rocket document in the one form that both editors open. The same content gives the same bytes, and
 * every key reads back exactly.
 */
export function formatDocument(document: RocketDocument): string {
  let rows = document.rows ?? DEFAULT_ROWS;
  for (const track of document.tracks) rows = Math.max(rows, (track.keys().at(-1)?.row ?? 0) + 1);
  rows = Math.min(rows, MAX_ROW);
  const timeline = attributes({
    rows,
    startRow: document.startRow ?? 0,
    endRow: rows - 1,
    rowsPerBeat: document.rpb ?? 8,
    beatsPerMin: document.bpm ?? 125,
    musicFilename: document.music,
  });
  const marks = (tag: string, list: number[]): string[] =>
    [...new Set(list)].sort((a, b) => a - b).map((row) => `<${tag} row="${row}"/>`);
  const text = [
    '<?xml version="1.0" encoding="utf-8"?>',
    `<sync rows="${rows}">`,
    `  <tracks${timeline}>`,
    ...Array.from(
      document.tracks,
      (track) => `    ${trackLines(track, document.looks.get(track.name), "  ").join("\n    ")}`,
    ),
    "  </tracks>",
    `  <bookmarks>${marks("bookmark", document.bookmarks).join("")}</bookmarks>`,
    ...marks("loopmark", document.loopmarks).map((mark) => `  ${mark}`),
    ...document.foldedGroups.map((name) => `  <group${attributes({ name })}/>`),
    "</sync>\n",
  ].join("\n");
  if (text.length * 3 > MAX_FILE_BYTES) checkSize(new TextEncoder().encode(text));
  return text;
}

export function checkSize(bytes: Uint8Array): void {
  if (bytes.length <= MAX_FILE_BYTES) return;
  throw new RocketFileError(`These tracks would make a document past ${FILE_LIMIT}. Keep them as .track files.`);
}

/** The lines of a track's element. `step` is one level of indentation. */
export function trackLines(track: Track, look: TrackLook | undefined, step: string): string[] {
  const head = `<track${attributes({ name: checkedName(track.name), ...lookAttributes(track, look) })}`;
  if (track.size === 0) return [`${head}/>`];
  return [`${head}>`, ...track.keys().map((key) => step + formatKey(key)), "</track>"];
}

export function checkedName(name: string): string {
  const fault = nameFault(name);
  if (fault) throw new RocketFileError(`Cannot write the track ${JSON.stringify(name.slice(0, 80))}: ${fault}.`);
  return name;
}

export function lookAttributes(track: Track, { color, folded, muteValue }: TrackLook = {}): AttributeValues {
  const muted = muteValue !== undefined && track.size > 0;
  return {
    color,
    folded: folded ? 1 : undefined,
    muteKeyCount: muted ? track.size : undefined,
    muteValue: muted ? plainValue(Math.fround(muteValue)) : undefined,
  };
}

export function formatKey({ row, value, type }: Key): string {
  const { value: plain, exact } = valueAttributes(value);
  return `<key row="${row}" value="${plain}" interpolation="${type}"${exact ? ` exact="${exact}"` : ""}/>`;
}

/** Editors ignore `exact`, which keeps the rare value that 18 plain digits cannot. */
export function valueAttributes(value: number): { value: string; exact: string | undefined } {
  const plain = plainValue(value);
  return {
    value: plain,
    exact: Object.is(Math.fround(parseValue(plain) ?? 0), value) ? undefined : shortestValue(value),
  };
}

export function attributes(values: AttributeValues): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${String(value).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "")}"`)
    .join("");
}
