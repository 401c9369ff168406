import { mkdtempSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { entriesOf, locateBase } from "../../../rocket/locate-base.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import { baseIdentity } from "./base-identity.ts";
import { Snapshots } from "./snapshots.ts";

/** The name holds the base's identity, so that a later run finds the folder. */
function refugePrefix(base: string): string {
  return `tapline-recovery-${baseIdentity(base)}-`;
}

/** A private temporary folder for the recovery files of a base whose own folder cannot be written. */
export function makeRefuge(base: string): string {
  return mkdtempSync(join(tmpdir(), refugePrefix(base)));
}

function refugesOf(base: string): string[] {
  try {
    const folders = entriesOf(tmpdir(), refugePrefix(base)).map(({ name }) => join(tmpdir(), name));
    return folders.filter((folder) => statSync(folder).uid === (process.getuid?.() ?? 0));
  } catch {
    // A temporary folder that cannot be listed holds nothing that could be named.
    return [];
  }
}

/** When a file was last written, in milliseconds; 0 where there is none. */
export function modifiedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** When any file of a base was last written. */
export function baseModifiedAt(base: string): number {
  const files = isDocumentPath(base) ? [base] : [...locateBase(base).files.values()].flat();
  return files.reduce((latest, file) => Math.max(latest, modifiedAt(file)), 0);
}

/** The last recovery file beside a base and in each of its refuges, oldest first. */
export function lastRecoveryFiles(base: string): string[] {
  return [undefined, ...refugesOf(base)]
    .flatMap((folder) => new Snapshots(base, "recovery", folder).list().slice(-1))
    .sort((a, b) => modifiedAt(a) - modifiedAt(b));
}

/** The last recovery files that were written after the base. */
export function newerRecoveryFiles(base: string): string[] {
  const files = lastRecoveryFiles(base);
  const exported = files.length > 0 ? baseModifiedAt(base) : 0;
  return files.filter((path) => modifiedAt(path) >= exported);
}
