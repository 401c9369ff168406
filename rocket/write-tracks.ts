import { existsSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { formatJournal, journalPath, readJournal } from "./base-journal.ts";
import { carryOver } from "./carry-over.ts";
import { formatDocument } from "./format-document.ts";
import { writeKeyJournal } from "./key-journal.ts";
import { FILE_LIMIT, MAX_FILE_BYTES } from "./limits.ts";
import { type LocatedBase, locateBase, trackPath } from "./locate-base.ts";
import { readLimitedFile } from "./read-file.ts";
import { isDocumentPath } from "./read-tracks.ts";
import { rewriteDocument } from "./rewrite-document.ts";
import type { Moves, RocketDocument } from "./rocket-document.ts";
import { RocketFileError } from "./rocket-file-error.ts";
import { encodeTrackFile } from "./track-file.ts";
import { nameFault } from "./track-name.ts";
import type { TrackSet } from "./track-set.ts";
import { writeFileAtomically } from "./write-file-atomically.ts";
import { inTurn } from "./write-queue.ts";

const MAX_FILE_NAME_BYTES = 255;

/** A file's content before and after; undefined where there is no file. */
interface Change {
  readonly name: string;
  readonly path: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array | undefined;
}

export interface WriteOptions {
  /** How the new content was made from the old, so that a document's elements move with all that they carry. */
  readonly moves?: Moves;
  /** A document whose unknown elements and attributes are carried into a new one. */
  readonly template?: Uint8Array;
  /** Hears how many of a base's changed files are written. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Is given a document's old bytes if they are about to change, and may throw to keep them. */
  readonly beforeReplacing?: (bytes: Uint8Array) => void;
  /** Leaves the journal of recent keys to a caller that may add to it during the write. */
  readonly keepJournal?: boolean;
}

/**
 * Makes a .rocket or .xml document, or a librocket base, hold exactly these tracks: a base's other tracks are removed.
 * A document that is already there changes only where it differs from `document`. A failure or a kill at any moment
 * leaves `readTracks` the whole old set or the whole new one. Files that would not change are not touched.
 */
export function writeTracks(target: string, document: RocketDocument, options: WriteOptions = {}): Promise<void> {
  return inTurn(target, async () => {
    if (isDocumentPath(target)) await writeDocument(target, document, options);
    else await writeBase(target, document.tracks, options);
    if (!options.keepJournal) writeKeyJournal(target, []);
  });
}

async function writeDocument(path: string, document: RocketDocument, options: WriteOptions): Promise<void> {
  const old = readLimitedFile(path);
  const rewritten = old && (await rewriteDocument(old, document, options.moves));
  const bytes = rewritten ?? Buffer.from(await carryOver(formatDocument(document), options.template));
  if (old?.equals(bytes)) return;
  if (old) options.beforeReplacing?.(old);
  writeFileAtomically(path, bytes);
}

async function writeBase(base: string, tracks: TrackSet, { onProgress }: WriteOptions): Promise<void> {
  const located = locateBase(base);
  const changes = plan(located, tracks);
  const journal = journalPath(base);
  const unfinished = readJournal(base);
  const { folder } = located.spelling;
  if (changes.length > 0) {
    writeFileAtomically(journal, formatJournal(new Map(changes.map(({ name, after }) => [name, after ?? null]))));
  }
  const done: Change[] = [];
  try {
    if (existsSync(join(dirname(journal), basename(journal).toUpperCase()))) refuseCaseTwins(base, located, tracks);
    let pauseAt = 0;
    for (const change of changes) {
      put(change.path, change.after, folder);
      done.push(change);
      const now = performance.now();
      if (now < pauseAt) continue;
      onProgress?.(done.length, changes.length);
      // A running demo draws in between. However slow its frames are, the files get half of the time.
      await setImmediate();
      const paused = performance.now() - now;
      pauseAt = performance.now() + paused;
    }
  } catch (error) {
    try {
      for (const change of done.reverse()) put(change.path, change.before, folder);
      if (unfinished) writeFileAtomically(journal, formatJournal(unfinished));
      else rmSync(journal);
    } catch {
      // The journal stays, so readers get the whole new set instead of the old one.
    }
    throw error;
  }
  rmSync(journal, { force: true });
}

/** Removals come first: on a disk that ignores case, a renamed track may have the same file. */
function plan({ spelling, files }: LocatedBase, tracks: TrackSet): Change[] {
  const changes: Change[] = [];
  for (const [name, paths] of files) {
    if (tracks.find(name)) continue;
    for (const path of paths) changes.push({ name, path, before: readLimitedFile(path), after: undefined });
  }
  for (const track of tracks) {
    const { name } = track;
    const existing = files.get(name)?.[0];
    const path = existing ?? trackPath(spelling, name);
    const after = encodeTrackFile(track.keys());
    const fault = nameFault(name) ?? fileFault(relative(spelling.folder, path), after);
    if (fault) throw new RocketFileError(`Cannot write the track ${JSON.stringify(name.slice(0, 80))}: ${fault}.`);
    const before = existing === undefined ? undefined : readLimitedFile(existing);
    if (!before?.equals(after)) changes.push({ name, path, before, after });
  }
  return changes;
}

function fileFault(path: string, bytes: Uint8Array): string | undefined {
  if (bytes.length > MAX_FILE_BYTES) return `it is past ${FILE_LIMIT}`;
  if (path.split(sep).some((part) => Buffer.byteLength(part) > MAX_FILE_NAME_BYTES)) {
    return `its file name would pass the limit of ${MAX_FILE_NAME_BYTES} bytes; shorten it, or use a .rocket document`;
  }
  return undefined;
}

/** Tracks in twin folders would not overwrite each other, but one would read back under another name. */
function refuseCaseTwins(base: string, { spelling, files }: LocatedBase, tracks: TrackSet): void {
  const seen = new Map<string, { path: string; name: string }>();
  for (const { name } of tracks) {
    const file = relative(spelling.folder, files.get(name)?.[0] ?? trackPath(spelling, name));
    for (let path = file; path !== dirname(path); path = dirname(path)) {
      const twin = seen.get(path.toLowerCase());
      if (twin && twin.path !== path) {
        const shared = path === file ? "file" : "folder";
        throw new RocketFileError(
          `${base}: "${twin.name}" and "${name}" would share a ${shared} on this disk. Rename one.`,
        );
      }
      seen.set(path.toLowerCase(), { path, name });
    }
  }
}

/** Writes a file, or removes it along with the folders below `top` that this empties. */
function put(path: string, bytes: Uint8Array | undefined, top: string): void {
  if (bytes) {
    writeFileAtomically(path, bytes);
    return;
  }
  rmSync(path, { force: true });
  try {
    for (let folder = dirname(path); folder.startsWith(top + sep); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The folder holds something else.
  }
}
