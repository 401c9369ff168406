import { InputError, messageOf } from "../../support/errors.ts";
import type { Code, Origin } from "../shader-source.ts";
import { beside, type Reading } from "./shader-files.ts";
import { withoutComments } from "./without-comments.ts";

const MAXIMUM_LINES = 200_000;
const MAXIMUM_INCLUDE_DEPTH = 64;

export interface Line {
  readonly text: string;
  /** Empty for a line that tapline added. */
  readonly file: string;
  readonly number: number;
  /** What the author wrote, where `text` has been rewritten. */
  readonly written?: string;
}

/** Lines of GLSL, each of which knows where it was written. */
export type Listing = readonly Line[];

/** Lines of tapline's own. */
export function added(...texts: string[]): Listing {
  return texts.flatMap((text) => text.split("\n")).map((text, index) => ({ text, file: "", number: index + 1 }));
}

export function textOf(listing: Listing): string {
  return listing.map((line) => line.text).join("\n");
}

/** The same lines with other text, which must have as many. */
export function rewritten(listing: Listing, text: string): Listing {
  return text.split("\n").map((changed, index) => {
    const line = listing[index] as Line;
    return changed === line.text ? line : { written: line.text, ...line, text: changed };
  });
}

export function toCode(listing: Listing): Code {
  const origins: Origin[] = [];
  listing.forEach(({ file, number, written }, from) => {
    const before = listing[from - 1];
    const follows = before?.file === file && before.number === number - 1;
    if (!follows || written !== undefined) origins.push({ from, file, line: number, written });
  });
  // Some drivers refuse other characters even in comments.
  return { text: `${textOf(listing).replace(/[^\t\n -~]/g, " ")}\n`, origins };
}

/** A file's text with each `#include` replaced by what it names. `shown` stands for the file in errors. */
export function withIncludes(text: string, file: string, reading: Reading, shown = file): Listing {
  const lines: Line[] = [];
  const once = new Set<string>();

  function expand(source: string, path: string, name: string, within: readonly string[]): void {
    const bare = withoutComments(source).split("\n");
    let conditions = 0;
    source.split("\n").forEach((written, index) => {
      const line = { text: written, file: name, number: index + 1 };
      const [, directive = "", rest = ""] = /^\s*#\s*(\w+)\s*(.*)/.exec(bare[index] ?? "") ?? [];
      if (lines.length > MAXIMUM_LINES) throw new InputError(`${shown} is past the limit of ${MAXIMUM_LINES} lines.`);
      if (directive.startsWith("if")) conditions++;
      if (directive === "endif") conditions--;
      if (directive === "pragma" && rest.trim() === "once") once.add(path);
      else if (directive !== "include") lines.push(line);
      const problem = directive === "include" ? include(line, path, [...within, path]) : undefined;
      if (problem === undefined) return;
      if (conditions <= 0) throw new InputError(`${name}:${line.number}: ${problem}\n  ${written.trim()}`);
      // Only the compiler knows whether the condition holds.
      lines.push({ ...line, text: `#error ${problem.replace(/["']/g, "")}` });
    });
  }

  /** Gives what is wrong where the file cannot be included. */
  function include(line: Line, from: string, within: readonly string[]): string | undefined {
    const [, name] = /include\s*["<]([^">]+)[">]/.exec(line.text) ?? [];
    if (name === undefined) return 'an include needs a name in quotes. Write #include "file.glsl".';
    const path = beside(from, name);
    if (once.has(path)) return undefined;
    if (within.includes(path) || within.length > MAXIMUM_INCLUDE_DEPTH) {
      return `${path} includes itself. Break the cycle, or start it with #pragma once.`;
    }
    let source: string;
    try {
      source = reading.text(path);
    } catch (error) {
      return `cannot include ${path}: ${messageOf(error)}. Check the path.`;
    }
    expand(source, path, path, within);
    return undefined;
  }

  expand(text, file, shown, []);
  return lines;
}
