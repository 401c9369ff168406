import { journalPath, readJournal } from "./base-journal.ts";
import { readKeyJournal, withChanges } from "./key-journal.ts";
import { locateBase } from "./locate-base.ts";
import { parseDocument } from "./parse-document.ts";
import { readLimitedFile } from "./read-file.ts";
import { documentOf, type RocketDocument } from "./rocket-document.ts";
import type { Warn } from "./rocket-file-error.ts";
import { decodeTrackFile } from "./track-file.ts";
import { sortNames } from "./track-name.ts";
import { TrackSet } from "./track-set.ts";
import { writesEnded } from "./write-queue.ts";

/** Whether a path names a document rather than a base. */
export function isDocumentPath(path: string): boolean {
  return /\.(rocket|xml)$/i.test(path);
}

/**
 * Every track of a .rocket or .xml document, or of a librocket base; undefined when there is no file at all. Writes
 * nothing, and sees a whole set even after a write was interrupted.
 */
export async function readTracks(source: string, warn?: Warn): Promise<RocketDocument | undefined> {
  await writesEnded(source);
  // Another process may move the journal's keys into the files while they are read.
  const earlier = readKeyJournal(source);
  const document = await readTrackFiles(source, warn);
  const changes = [...earlier, ...readKeyJournal(source)];
  return changes.length > 0 ? withChanges(document ?? documentOf(), changes) : document;
}

/** As `readTracks`, but without the journal of recent keys. */
export async function readTrackFiles(source: string, warn?: Warn): Promise<RocketDocument | undefined> {
  if (!isDocumentPath(source)) return readBase(source, warn);
  const bytes = readLimitedFile(source);
  return bytes && parseDocument(bytes, source, warn);
}

function readBase(base: string, warn: Warn | undefined): RocketDocument | undefined {
  const contents = new Map<string, { file: string; bytes: Uint8Array }>();
  // Another process may begin or finish a write while the files are read.
  const before = readJournal(base);
  for (const [name, [file]] of locateBase(base).files) {
    const bytes = file && readLimitedFile(file);
    if (bytes) contents.set(name, { file, bytes });
  }
  const journal = readJournal(base) ?? before;
  if (journal) {
    const file = journalPath(base);
    warn?.(`${file}: an export was not finished. Its keys are used, and the next export will finish it.`);
    for (const [name, bytes] of journal) {
      if (bytes) contents.set(name, { file, bytes });
      else contents.delete(name);
    }
  }
  if (contents.size === 0) return undefined;
  const tracks = new TrackSet();
  for (const name of sortNames(contents.keys())) {
    const content = contents.get(name);
    if (content) tracks.get(name).replace(decodeTrackFile(content.bytes, content.file, warn));
  }
  return documentOf(tracks);
}
