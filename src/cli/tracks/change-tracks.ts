import { isTrackFile } from "../../../rocket/locate-base.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import type { Moves, RocketDocument } from "../../../rocket/rocket-document.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import { type WriteOptions, writeTracks } from "../../../rocket/write-tracks.ts";
import { WriterLock, type WrittenFiles } from "../../rkt/lock/writer-lock.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { movePageNotes } from "../../rkt/tracks/move-page-notes.ts";
import { baseModifiedAt } from "../../rkt/tracks/recovery-files.ts";
import { reportProgress } from "../../rkt/tracks/report-progress.ts";
import { saveTracks } from "../../rkt/tracks/save-tracks.ts";
import { errorCode, InputError, messageOf, TaplineError } from "../../support/errors.ts";
import { report } from "../../support/report.ts";
import { filesOfDemo, isDemoPath, readDemoSettings } from "./demo-source.ts";
import { baseOf, type ChangeOptions, openSource, print, type TrackSource, warn } from "./track-source.ts";

/** What a command makes of a base or a document, and what it has to say of that. */
export interface Changed {
  readonly next: RocketDocument;
  readonly moves?: Moves;
  readonly lines: readonly string[];
}

/** Undefined leaves a source as it is. `all` are the sources that change together. */
export type Change = (source: TrackSource, all: readonly TrackSource[]) => Changed | undefined;

/**
 * Changes a document, a base, or a demo's base and document together, as their only writer. Says whether it did.
 * For a demo, `finish` is part of the change.
 */
export async function changeTracks(
  given: string,
  options: ChangeOptions,
  change: Change,
  finish?: () => void,
): Promise<boolean> {
  if (isTrackFile(given)) throw new InputError(`${given}: this command works on a whole set. Give its base or folder.`);
  if (!isDemoPath(given)) {
    const files = { tracks: [isDocumentPath(given) ? given : baseOf(given)] };
    return asWriter(files, options, async () => changeTogether([await openSource(given)], options, change));
  }
  const files = filesOfDemo(await readDemoSettings(given));
  return asWriter(files, options, async () => {
    const sources = await openExisting(files.tracks);
    if (sources.length > 0) return changeTogether(sources, options, change, finish);
    throw new InputError(
      `${given}: there are no tracks at ${files.tracks.map(describeBase).join(" or ")}. Check "base".`,
    );
  });
}

export async function openExisting(paths: readonly string[]): Promise<TrackSource[]> {
  const sources: TrackSource[] = [];
  for (const path of paths) {
    const document = await readTracks(path, warn);
    if (document) sources.push({ path, document });
  }
  return sources;
}

/** A dry run only reads, so it may run beside a writer. */
export function asWriter<T>(files: WrittenFiles, { dryRun }: ChangeOptions, work: () => Promise<T>): Promise<T> {
  return dryRun ? work() : WriterLock.during("tapline tracks", files, work);
}

/** Changes all of the sources and then runs `finish`. If any of that fails, the sources are put back. */
export async function changeTogether(
  sources: readonly TrackSource[],
  options: ChangeOptions,
  change: Change,
  finish?: () => void,
): Promise<boolean> {
  const plans = sources.flatMap((source) => {
    const changed = change(source, sources);
    return changed ? [{ ...source, ...changed, time: sources.length > 1 ? baseModifiedAt(source.path) : 0 }] : [];
  });
  if (plans.length === 0 && !finish) return false;
  print([...new Set(plans.flatMap(({ lines }) => lines))]);
  if (options.dryRun) {
    print(["Dry run: nothing was written."]);
    return true;
  }
  const restorers: (() => unknown)[] = [];
  try {
    // Where a base and its document differ, the newer one must stay so.
    for (const { path, document, next, moves } of plans.sort((a, b) => a.time - b.time)) {
      const bytes = isDocumentPath(path) ? readLimitedFile(path) : undefined;
      await applyChange({ path, document }, next, options, { moves });
      restorers.push(() => {
        if (bytes) writeFileAtomically(path, bytes);
        return writeTracks(path, document);
      });
    }
    finish?.();
  } catch (error) {
    for (const restore of restorers) await restore();
    if (restorers.length > 0) print(["The tracks are back as they were."]);
    throw error;
  }
  for (const { path, document, next, moves } of plans)
    movePageNotes(path, { old: document.tracks, next: next.tracks, moves }, warn);
  return true;
}

/** Writes a change after a backup, unless it is a dry run, and says which. */
export async function applyChange(
  { path, document }: { readonly path: string; readonly document: RocketDocument | undefined },
  next: RocketDocument,
  { dryRun }: ChangeOptions,
  how: WriteOptions = {},
): Promise<void> {
  if (dryRun) return print(["Dry run: nothing was written."]);
  try {
    const backup = await saveTracks(path, document, next, { ...how, onProgress: reportProgress("Writing", report) });
    if (backup) print([`The old tracks are in ${backup}`]);
  } catch (error) {
    if (!errorCode(error)) throw error;
    throw new TaplineError(`${path}: cannot write it (${messageOf(error)}). Check its permissions and the free space.`);
  }
}
