import { InputError } from "../support/errors.ts";
import { shownPath } from "./module-files.ts";

/** One module file with all that it imports but "tapline" and Node, as CommonJS. It is the same on every machine. */
export interface Bundle {
  readonly code: string;
  /** A source map in JSON, whose paths start from the folder of modules. */
  readonly map: string;
}

const HEADER = "// A compiled tapline module, format ";
const FORMAT = 1;
const MAP_PREFIX = "//# sourceMappingURL=data:application/json;base64,";

/** The text of a .js file that stands for a module's sources. */
export function formatBundle({ code, map }: Bundle): string {
  return `${HEADER}${FORMAT}\n${code}${MAP_PREFIX}${Buffer.from(map).toString("base64")}\n`;
}

/** Undefined for a file that `formatBundle` did not write. */
export function parseBundle(source: string, file: string): Bundle | undefined {
  if (!source.startsWith(HEADER)) return undefined;
  const text = source.replaceAll("\r\n", "\n");
  const [start, end] = [text.indexOf("\n") + 1, text.lastIndexOf(MAP_PREFIX)];
  if (text.slice(HEADER.length, start - 1) !== String(FORMAT) || end < 0) {
    throw new InputError(
      `${shownPath(file)}:1: it is cut short, or from another version of tapline. Pack the demo again.`,
    );
  }
  return { code: text.slice(start, end), map: Buffer.from(text.slice(end + MAP_PREFIX.length), "base64").toString() };
}
