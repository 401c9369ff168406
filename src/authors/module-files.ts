import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { decodeText } from "../../rocket/decode-text.ts";
import { entriesOf } from "../../rocket/locate-base.ts";
import { isFolder, readLimitedFile } from "../../rocket/read-file.ts";
import { InputError } from "../support/errors.ts";

/** Kernels, generated files, declarations and tests. */
const NEVER_A_MODULE = /\.(as|gen|d|test|spec)\.[jt]s$/i;

/** The files of a folder that may hold a module: NAME.ts and NAME/index.ts, or the same in JavaScript. */
export function moduleFilesIn(folder: string): string[] {
  if (!isFolder(folder)) {
    throw new InputError(`${shownPath(folder)}: there is no such folder of modules. Make it, or correct "modules:".`);
  }
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (/^[.#]|^node_modules$/.test(entry.name)) return [];
    if (entry.isFolder) return [join(path, "index.ts"), join(path, "index.js")].filter(existsSync).slice(0, 1);
    return /\.[jt]s$/i.test(entry.name) && !NEVER_A_MODULE.test(entry.name) ? [path] : [];
  });
}

/** A source file's text in any encoding; undefined where there is no such file. */
export function readSource(path: string): string | undefined {
  const bytes = readLimitedFile(path);
  return bytes && decodeText(bytes, path);
}

/** A path as short as the user would type it. */
export function shownPath(path: string): string {
  const short = relative("", path);
  return short === "" || short.startsWith(`..${sep}..`) ? path : short;
}
