import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { applyKeyChange, isMarks, type KeyChange, MARKS, markerAt, packChange, unpackChange } from "./key-change.ts";
import { splitBase } from "./locate-base.ts";
import { unlessMissing } from "./read-file.ts";
import type { RocketDocument } from "./rocket-document.ts";
import { RocketFileError } from "./rocket-file-error.ts";
import { Track } from "./track.ts";
import { writeFileAtomically } from "./write-file-atomically.ts";

/**
 * The file of recent edits that a base or a document does not hold yet. Adding a line to it takes the same time however
 * many keys there are. `readTracks` lays it over the files, and `writeTracks` removes it.
 */
export function keyJournalPath(target: string): string {
  const { folder, stem } = splitBase(target);
  return join(folder, `${stem}.latest-keys`);
}

/** The journal's changes, oldest first. A last line that a crash cut short was never acknowledged, and is left out. */
export function readKeyJournal(target: string): KeyChange[] {
  const path = keyJournalPath(target);
  const lines = (unlessMissing(path, () => readFileSync(path, "utf8")) ?? "").split("\n").slice(0, -1);
  return lines.flatMap((line, index) => {
    try {
      return JSON.parse(line.trim() || "[]").map(unpackChange);
    } catch {
      throw new RocketFileError(`${path}:${index + 1}: this record of recent keys is damaged. Delete that line.`);
    }
  });
}

/** Makes the journal hold exactly these changes. With none, there is no file. */
export function writeKeyJournal(target: string, changes: readonly KeyChange[]): void {
  if (changes.length > 0) writeFileAtomically(keyJournalPath(target), lineOf(changes));
  else rmSync(keyJournalPath(target), { force: true });
}

/** Adds changes to a journal that exists, all or none. They are on the disk when it returns. */
export function extendKeyJournal(target: string, changes: readonly KeyChange[]): void {
  const file = openSync(keyJournalPath(target), constants.O_WRONLY | constants.O_APPEND);
  const { size } = fstatSync(file);
  try {
    writeFileSync(file, lineOf(changes));
    fsyncSync(file);
  } catch (error) {
    ftruncateSync(file, size);
    throw error;
  } finally {
    closeSync(file);
  }
}

/** Makes the changes in a document, which it then gives back. */
export function withChanges(document: RocketDocument, changes: readonly KeyChange[]): RocketDocument {
  for (const change of changes) if (!isMarks(change.track)) applyKeyChange(document.tracks.get(change.track), change);
  for (const [name, field] of MARKS) {
    const own = changes.filter(({ track }) => track === name);
    const marks = new Track(name);
    marks.replace(document[field].map(markerAt));
    for (const change of own) applyKeyChange(marks, change);
    document[field] = marks.keys().map(({ row }) => row);
  }
  return document;
}

function lineOf(changes: readonly KeyChange[]): string {
  return `${JSON.stringify(changes.map(packChange))}\n`;
}
