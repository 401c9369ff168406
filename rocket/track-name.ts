import { MAX_NAME_BYTES } from "./limits.ts";

const encoder = new TextEncoder();

/** Why editors and files cannot take a track name, if they cannot. */
export function nameFault(name: string): string | undefined {
  if (name === "") return "its name is empty";
  if (name.length > MAX_NAME_BYTES || encoder.encode(name).length > MAX_NAME_BYTES) {
    return `its name is past the limit of ${MAX_NAME_BYTES} bytes`;
  }
  if (/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(name)) return "its name holds a control character";
  return undefined;
}

function escapeBytes(text: string): string {
  return Array.from(encoder.encode(text), (byte) => `-${byte.toString(16).toUpperCase().padStart(2, "0")}`).join("");
}

/** librocket's spelling: each byte outside `A-Za-z0-9._/` becomes `-XX`. */
export function escapePath(path: string): string {
  return path.replace(/[^A-Za-z0-9._/]+/g, escapeBytes);
}

/**
 * A track's part of its file name. It is librocket's spelling, except where that would leave the base, or share a path
 * with another name or base: `..`, `.` and empty folders, folders called `*.track`, and a first one that ends in `_`.
 */
export function escapeName(name: string): string {
  return escapePath(name)
    .replace(/(?<=\/)\//g, escapeBytes)
    .replace(/\.(?=\/|track\/)|(?<=^[^/]*)_(?=\/)/gi, (match, at: number, whole: string) => {
      const isPlainDot = whole[at + 1] === "/" && match === "." && !/(^|\/)\.*$/.test(whole.slice(0, at));
      return isPlainDot ? match : escapeBytes(match);
    });
}

/** pyrocket's spelling, with no base: `#` for `:`. What it could not store is escaped as librocket does. */
export function escapeBareName(name: string): string {
  return escapePath(name).replace(/\/|^_/g, escapeBytes).replaceAll("-3A", "#");
}

/** The name that a file name stands for. Text that no player's escaping could have given is an unescaped name. */
export function unescapeName(text: string, bare = false): string {
  const escaped = bare ? text.replaceAll("#", "-3A") : text;
  const literal = bare ? text.replaceAll("#", ":") : text;
  if (/[^A-Za-z0-9._/-]|-(?![0-9A-F]{2})|-(?:3[0-9]|[46][1-9A-F]|[57][0-9A])/.test(escaped)) return literal;
  try {
    const name = decodeURIComponent(escaped.replaceAll("-", "%"));
    return /\p{Cc}/u.test(name) ? literal : name;
  } catch {
    return literal;
  }
}

/** Orders names the same way in every locale, with `[2]` before `[10]`. */
export function sortNames(names: Iterable<string>): string[] {
  const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  return Array.from(names, (name) => ({ name, order: name.replace(/\d+/g, (digits) => digits.padStart(12, "0")) }))
    .sort((a, b) => compare(a.order, b.order) || compare(a.name, b.name))
    .map(({ name }) => name);
}
