import { readFileSync } from "node:fs";
import { join } from "node:path";
import { splitBase } from "./locate-base.ts";
import { unlessMissing } from "./read-file.ts";
import { RocketFileError } from "./rocket-file-error.ts";

/**
 * The tracks that a write in progress changes: each name with its new file content, or null if it goes. Many files
 * cannot be replaced in one step, but this one can, and readers lay it over whatever the files hold.
 */
export type Journal = ReadonlyMap<string, Uint8Array | null>;

export function journalPath(base: string): string {
  const { folder, stem } = splitBase(base);
  return join(folder, `${stem}.unfinished-export`);
}

export function formatJournal(journal: Journal): string {
  return JSON.stringify(Array.from(journal, ([name, bytes]) => [name, bytes && Buffer.from(bytes).toString("base64")]));
}

export function readJournal(base: string): Journal | undefined {
  const path = journalPath(base);
  const text = unlessMissing(path, () => readFileSync(path, "utf8"));
  if (text === undefined) return undefined;
  try {
    const entries = JSON.parse(text) as [unknown, string | null][];
    return new Map(
      entries.map(([name, bytes]) => [String(name), bytes === null ? null : Buffer.from(bytes, "base64")]),
    );
  } catch {
    throw new RocketFileError(`${path}: this record of an interrupted export is damaged. Delete it and export again.`);
  }
}
