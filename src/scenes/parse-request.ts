import { InputError } from "../support/errors.ts";
import { quoted, suggestion } from "../support/nearest.ts";
import type { Request } from "./protocol.ts";
import { LATEST_SECONDS } from "./protocol.ts";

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
};

type Kind = keyof typeof KINDS;

/** A `?` marks a field that may be left out. */
const FIELDS: Partial<Record<Request["type"], Readonly<Record<string, Kind | `${Kind}?`>>>> = {
  list: {},
  add: { settings: "text" },
  set: { slot: "whole", settings: "text", expected: "text?" },
  remove: { slot: "whole", expected: "text?" },
  duplicate: { slot: "whole" },
  randomize: { slot: "whole?", seed: "whole?", expected: "text?" },
  transition: { from: "whole", to: "whole", style: "text?" },
  pin: { slot: "whole" },
  unpin: {},
  undo: {},
  redo: {},
  "command-line": {},
  save: { name: "text" },
  play: {},
  pause: {},
  seek: { seconds: "time" },
  watch: { slot: "whole?", path: "text?", from: "time?", to: "time?", profile: "flag?" },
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
  const type = typeof message.type === "string" ? message.type : "";
  if (!Object.hasOwn(FIELDS, type)) {
    throw new InputError(`Unknown request ${quoted(type)}. ${suggestion(type, Object.keys(FIELDS))}`);
  }
  const request: Record<string, unknown> = { type };
  for (const [field, kind] of Object.entries(FIELDS[type as Request["type"]] ?? {})) {
    if (message[field] === undefined && kind.endsWith("?")) continue;
    const { wanted, holds } = KINDS[kind.replace("?", "") as Kind];
    if (!holds(message[field])) throw new InputError(`${type}: "${field}" must be ${wanted}.`);
    request[field] = message[field];
  }
  return request as Request;
}
