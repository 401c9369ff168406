import { readFileSync, statSync } from "node:fs";
import { FILE_LIMIT, MAX_FILE_BYTES } from "./limits.ts";
import { RocketFileError } from "./rocket-file-error.ts";

/** Runs a read, giving undefined where nothing is at the path and a RocketFileError for any other failure. */
export function unlessMissing<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw code === undefined ? error : new RocketFileError(`${path}: cannot read it (${message}).`);
  }
}

export function isFolder(path: string): boolean {
  return unlessMissing(path, () => statSync(path).isDirectory()) ?? false;
}

/** A file's bytes, or undefined if there is none. One past the size limit is refused without being read. */
export function readLimitedFile(path: string): Buffer | undefined {
  return unlessMissing(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw new RocketFileError(`${path}: it is not a regular file.`);
    if (stats.size > MAX_FILE_BYTES)
      throw new RocketFileError(`${path}: its ${stats.size} bytes are past ${FILE_LIMIT}.`);
    return readFileSync(path);
  });
}
