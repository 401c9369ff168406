import { MAX_ROW } from "../../rocket/limits.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { quoted, suggestion } from "../support/nearest.ts";
import { CURVES, type Edit, LATEST_SECONDS, type Request } from "./protocol.ts";

const KINDS = {
  text: { wanted: "a string", holds: (value: unknown) => typeof value === "string" },
  flag: { wanted: "true or false", holds: (value: unknown) => typeof value === "boolean" },
  whole: {
    wanted: "a whole number from 0 to 4294967295",
    holds: (value: unknown) => typeof value === "number" && value === value >>> 0,
  },
  number: {
    wanted: "a number from -1e9 to 1e9",
    holds: (value: unknown) => typeof value === "number" && Math.abs(value) <= 1e9,
  },
  time: {
    wanted: `from 0 to ${LATEST_SECONDS} seconds`,
    holds: (value: unknown) => typeof value === "number" && value >= 0 && value <= LATEST_SECONDS,
  },
  row: { wanted: `a whole number from 0 to ${MAX_ROW}`, holds: (value: unknown) => isRow(value) },
  count: { wanted: `a whole number from 1 to ${MAX_ROW}`, holds: (value: unknown) => isRow(value) && value !== 0 },
  float: {
    wanted: "a number from -3.4e38 to 3.4e38",
    holds: (value: unknown) => typeof value === "number" && Number.isFinite(Math.fround(value)),
  },
  curve: oneOf(CURVES),
  side: oneOf(["page", "editor"]),
  bpm: {
    wanted: 'a number, or the tempo from each row on, such as {"0":133,"256":160}',
    holds: (value: unknown) =>
      typeof value === "number" || (isRecord(value) && Object.values(value).every((bpm) => typeof bpm === "number")),
  },
  answers: {
    wanted: "an object that gives each old path its new one, or null",
    holds: (value: unknown) =>
      isRecord(value) && Object.values(value).every((to) => to === null || typeof to === "string"),
  },
  edits: { wanted: "a list of edits", holds: (value: unknown) => Array.isArray(value) },
};

function isRow(value: unknown): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_ROW;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function oneOf(names: readonly string[]): { wanted: string; holds: (value: unknown) => boolean } {
  return { wanted: `one of ${names.join(", ")}`, holds: (value) => names.includes(value as string) };
}

type Kind = keyof typeof KINDS;

/** A `?` marks a field that may be left out. */
type Fields = Readonly<Record<string, Kind | `${Kind}?`>>;

const EDITS: Record<Edit["type"], Fields> = {
  add: { settings: "text" },
  set: { slot: "whole", settings: "text", expected: "text?", answers: "answers?" },
  remove: { slot: "whole", expected: "text?" },
  duplicate: { slot: "whole" },
  randomize: { slot: "whole?", seed: "whole?", expected: "text?" },
  transition: { from: "whole", to: "whole", style: "text?", row: "row?", rows: "count?" },
  key: { track: "text", row: "row", value: "float", curve: "curve?" },
  unkey: { track: "text", row: "row" },
  clear: { track: "text", from: "row", to: "row" },
  "insert-rows": { row: "row", rows: "count" },
  "remove-rows": { row: "row", rows: "count" },
  mark: { row: "row" },
  unmark: { row: "row" },
  configure: { title: "text?", music: "text?", music_offset: "number?", bpm: "bpm?", rpb: "count?" },
};

const REQUESTS: Record<Request["type"], Fields> = {
  ...EDITS,
  batch: { edits: "edits" },
  list: {},
  pin: { slot: "whole" },
  unpin: {},
  undo: {},
  redo: {},
  "command-line": {},
  save: { name: "text" },
  play: {},
  pause: {},
  seek: { seconds: "time" },
  loop: { from: "row?", to: "row?" },
  follow: { answers: "answers?", discard: "flag?" },
  expose: { track: "text" },
  resolve: { track: "text", keep: "side" },
  "detect-tempo": { near: "number?" },
  "music-files": {},
  "transition-files": {},
  watch: { slot: "whole?", path: "text?", from: "time?", to: "time?", profile: "flag?", waveform: "flag?" },
  override: { path: "text", value: "number" },
  release: { path: "text" },
};

export function parseMessage(text: string): Record<string, unknown> {
  try {
    const message: unknown = JSON.parse(text);
    if (typeof message === "object" && message !== null) return message as Record<string, unknown>;
  } catch {
    // Refused below.
  }
  throw new InputError('A request must be a JSON object, such as {"type":"list"}.');
}

/** Checks every field of a request, and keeps only those that it knows. */
export function parseRequest(message: Record<string, unknown>): Request {
  const request = parseFields(message, "request", REQUESTS, { gesture: "text?" });
  if (Array.isArray(request.edits)) request.edits = request.edits.map(parseEdit);
  return request as Request;
}

function parseEdit(edit: unknown, index: number): Record<string, unknown> {
  try {
    return parseFields(isRecord(edit) ? edit : {}, "edit", EDITS);
  } catch (error) {
    throw new InputError(`batch: edits[${index}]: ${messageOf(error)}`);
  }
}

function parseFields(
  message: Record<string, unknown>,
  noun: string,
  types: Readonly<Record<string, Fields>>,
  common: Fields = {},
): Record<string, unknown> {
  const type = typeof message.type === "string" ? message.type : "";
  if (!Object.hasOwn(types, type)) {
    throw new InputError(`Unknown ${noun} ${quoted(type)}. ${suggestion(type, Object.keys(types))}`);
  }
  const parsed: Record<string, unknown> = { type };
  for (const [field, kind] of Object.entries({ ...types[type], ...common })) {
    if (message[field] === undefined && kind.endsWith("?")) continue;
    const { wanted, holds } = KINDS[kind.replace("?", "") as Kind];
    if (!holds(message[field])) throw new InputError(`${type}: "${field}" must be ${wanted}.`);
    parsed[field] = message[field];
  }
  return parsed;
}
