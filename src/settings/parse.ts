import { parseCallForm } from "./parse-call-form.ts";
import { unquoted } from "./quotes.ts";
import { type Call, type Entry, MAXIMUM_SETTINGS_BYTES, SettingsError, type Syntax, text } from "./syntax.ts";

const CALL_FORM = /^\s*[\w-]+\s*\(/;
const COLON_LIST = /^[\w-]+(:[\w-]+)+$/;

export function isCallForm(source: string): boolean {
  return CALL_FORM.test(source);
}

/** A value as a module with its entries, from either spelling. */
export function asCall(value: Syntax, path: string): Call {
  if (value.kind === "call") return value;
  if (value.kind === "list")
    throw new SettingsError(path, "expected one module, not a list. Use compose(layers=[...]).");
  checkSize(value.text, path);
  const source = unquoted(value.text);
  if (isCallForm(source)) return asCall(parseCallForm(source, path), path);
  const entries = splitAtCommas(source).map(toEntry);
  const named = entries.find((entry) => entry.key === undefined);
  const name = named?.value.kind === "text" ? named.value.text.trim() : "";
  return { kind: "call", name, entries: entries.filter((entry) => entry !== named), rototiller: true };
}

/** A value as a list, from either spelling. One item needs no brackets. */
export function asList(value: Syntax, path: string): readonly Syntax[] {
  if (value.kind === "list") return value.items;
  if (value.kind === "call") return [value];
  checkSize(value.text, path);
  if (/^\s*\[/.test(value.text)) return asList(parseCallForm(value.text, path), path);
  if (COLON_LIST.test(value.text)) return value.text.split(":").map(text);
  return splitAtCommas(value.text).map((item) => text(unescaped(item).replace(/^:/, "")));
}

function checkSize(source: string, path: string): void {
  if (source.length * 3 <= MAXIMUM_SETTINGS_BYTES) return;
  if (source.length <= MAXIMUM_SETTINGS_BYTES && new TextEncoder().encode(source).length <= MAXIMUM_SETTINGS_BYTES)
    return;
  throw new SettingsError(path, "the settings are longer than the limit of 1 MiB. Split them into scenes.");
}

/** Splits at the commas that no backslash escapes, leaving the escapes in. Empty parts are dropped. */
function splitAtCommas(source: string): string[] {
  const parts: string[] = [];
  for (let start = 0; start < source.length; ) {
    const end = findUnescaped(source, ",", start);
    parts.push(source.slice(start, end));
    start = end + 1;
  }
  return parts.filter((part) => part.trim() !== "");
}

/** The index of a separator, or the length where there is none. */
function findUnescaped(source: string, separator: string, start: number): number {
  let at = start;
  while (at < source.length && source[at] !== separator) at += source[at] === "\\" ? 2 : 1;
  return Math.min(at, source.length);
}

function unescaped(source: string): string {
  return source.replace(/\\([\s\S])/g, "$1");
}

function toEntry(source: string): Entry {
  const equals = findUnescaped(source, "=", 0);
  const bare = equals === source.length;
  const written = source.slice(bare ? 0 : equals + 1).replace(/^:/, "");
  const content = text(unescaped(written));
  const value = /\\[\p{L}\p{N}_]/u.test(written.replaceAll("\\\\", "")) ? { ...content, asPath: written } : content;
  return { key: bare ? undefined : unescaped(source.slice(0, equals)).trim(), value };
}
