import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { locateBase } from "../../../rocket/locate-base.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";

/** A short name for a file, the same however its path is spelled, and before and after it is made. */
export function fileIdentity(path: string): string {
  const real = realPath(resolve(path));
  const folded = process.platform === "win32" || process.platform === "darwin" ? real.toLowerCase() : real;
  return createHash("sha256").update(folded.normalize()).digest("hex").slice(0, 16);
}

/** The same for a document or a base, whose spellings include `sync`, `sync/` and a link to either. */
export function baseIdentity(base: string): string {
  return fileIdentity(fileOfBase(base));
}

/** One path that stands for a whole base. */
export function fileOfBase(base: string): string {
  if (isDocumentPath(base)) return base;
  const { folder, prefix } = locateBase(base).spelling;
  return join(folder, `${prefix}*.track`);
}

/** An absolute path with its links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
  }
}
