import type { Code } from "./shader-source.ts";

/** Mesa's `0:12(5): error: text`, NVIDIA's `0(12) : error C1008: text`, and the `ERROR: 0:12: text` of the others. */
const LOG_LINE = /^(?:(ERROR|WARNING): )?\w*[:(](\d+)(?:\(\d+)?\)?\s*:\s*(.*)$/;
/** What tapline puts before names of the author's, and before those of the functions that it replaces. */
const ADDED_PREFIX = /\btapline_(own_|(?=sin|cos|tex))/g;
const MOST_ERRORS = 3;
const LONGEST_SOURCE = 160;

/** A compiler's log as the author needs it: each error with their own file, line and source. */
export function explainLog(log: string, code: Code, file: string): string {
  const lines = code.text.split("\n");
  const errors = new Map<number, string>();
  for (const entry of log.split("\n")) {
    const [, kind, number, text = ""] = LOG_LINE.exec(entry.trim()) ?? [];
    const index = Number(number) - 1;
    if (!number || kind === "WARNING" || /^(preprocessor )?warning/.test(text) || errors.has(index)) continue;
    const origin = code.origins.findLast(({ from }) => from <= index);
    const place = origin?.file
      ? `${origin.file}:${origin.line + index - origin.from}`
      : `${file}, in what tapline adds`;
    const message = text.replace(/^(preprocessor )?error( C\d+)?: /, "");
    const source = (origin?.from === index ? origin.written : undefined) ?? lines[index] ?? "";
    errors.set(index, `${place}: ${message}\n  ${source.trim().slice(0, LONGEST_SOURCE)}`);
  }
  if (errors.size === 0) return `${file}: ${log.trim().replace(/^error: /, "") || "the driver refuses it."}`;
  return [...errors.values()].slice(0, MOST_ERRORS).join("\n").replace(ADDED_PREFIX, "");
}
