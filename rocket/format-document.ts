import { parseValue, plainValue, shortestValue } from "./key-value.ts";
import { FILE_LIMIT, MAX_FILE_BYTES, MAX_ROW } from "./limits.ts";
import type { RocketDocument, TrackLook } from "./rocket-document.ts";
import { RocketFileError } from "./rocket-file-error.ts";
import type { Key, Track } from "./track.ts";
import { nameFault } from "./track-name.ts";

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
    ...Array.from(document.tracks, (track) => formatTrack(track, document.looks.get(track.name))),
    "  </tracks>",
    `  <bookmarks>${marks("bookmark", document.bookmarks).join("")}</bookmarks>`,
    ...marks("loopmark", document.loopmarks).map((mark) => `  ${mark}`),
    ...document.foldedGroups.map((name) => `  <group${attributes({ name })}/>`),
    "</sync>\n",
  ].join("\n");
  if (text.length * 3 > MAX_FILE_BYTES && new TextEncoder().encode(text).length > MAX_FILE_BYTES) {
    throw new RocketFileError(`These tracks would make a document past ${FILE_LIMIT}. Keep them as .track files.`);
  }
  return text;
}

function formatTrack(track: Track, { color, folded, muteValue }: TrackLook = {}): string {
  const fault = nameFault(track.name);
  if (fault) throw new RocketFileError(`Cannot write the track ${JSON.stringify(track.name.slice(0, 80))}: ${fault}.`);
  const muted = muteValue !== undefined && track.size > 0;
  const head = `    <track${attributes({
    name: track.name,
    color,
    folded: folded ? 1 : undefined,
    muteKeyCount: muted ? track.size : undefined,
    muteValue: muted ? plainValue(Math.fround(muteValue)) : undefined,
  })}`;
  return track.size === 0 ? `${head}/>` : `${head}>\n${track.keys().map(formatKey).join("")}    </track>`;
}

function formatKey({ row, value, type }: Key): string {
  const plain = plainValue(value);
  // Editors ignore `exact`, which keeps the rare value that 18 plain digits cannot.
  const exact = Object.is(Math.fround(parseValue(plain) ?? 0), value) ? "" : ` exact="${shortestValue(value)}"`;
  return `      <key row="${row}" value="${plain}" interpolation="${type}"${exact}/>\n`;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${String(value).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "")}"`)
    .join("");
}
