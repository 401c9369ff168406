import { join, resolve } from "node:path";
import { MARK_NAMES } from "../../../rocket/key-change.ts";
import { readKeyJournal } from "../../../rocket/key-journal.ts";
import { entriesOf, locateBase, splitBase } from "../../../rocket/locate-base.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { RocketFileError } from "../../../rocket/rocket-file-error.ts";
import { sameAsSaved } from "../../../rocket/same-as-saved.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { counted } from "../../support/counted.ts";
import type { Demo } from "../demo/demo.ts";
import { fileIdentity } from "../tracks/base-identity.ts";
import { PageNotes } from "../tracks/page-notes.ts";
import { baseModifiedAt, lastRecoveryFiles, modifiedAt } from "../tracks/recovery-files.ts";

const SNAPSHOT = /(^|\.)(backup|recovery)-\d+-[0-9a-f]{8}\.rocket$/;

/**
 * Tells of keys that the author made and the base lacks: those of the demo's document, of a recovery file, or where the
 * demo names no document, of a newer one beside it. `tracks` are what the base holds.
 */
export async function findOtherKeys({ settings, folder }: Demo, tracks: TrackSet): Promise<string[]> {
  const { base, document } = settings;
  const candidates = [
    ...(document === undefined ? documentsBeside(base, folder) : [document]),
    ...lastRecoveryFiles(base),
  ];
  const notes = new PageNotes(base, () => {});
  const messages = [...findSavedOver(base, tracks, notes), ...findConflicts(notes)];
  if (candidates.length === 0) return messages;
  const [files, baseTime] = [isDocumentPath(base) ? undefined : locateBase(base).files, baseModifiedAt(base)];
  const writtenAt = (name: string): number => {
    const file = files?.get(name)?.[0];
    return file === undefined ? baseTime : modifiedAt(file);
  };
  for (const path of candidates) {
    const time = modifiedAt(path);
    // Reading a large document for nothing would slow every render.
    if (path !== document && !files && time <= baseTime) continue;
    const other = await readTracks(path).catch((error: unknown) => {
      if (!(error instanceof RocketFileError)) throw error;
      if (path === document || time > baseTime)
        messages.push(`${error.message} Its keys may be missing from the base.`);
    });
    if (!other) continue;
    // A document that the demo does not name answers only for the tracks that it has.
    const names = new Set([...other.tracks, ...(path === document ? tracks : [])].map(({ name }) => name));
    if (path !== document && ![...names].some((name) => name.startsWith("/scene"))) continue;
    const differing = [...names].filter(
      (name) => !sameAsSaved(other.tracks.get(name).keys(), tracks.find(name)?.keys() ?? []),
    );
    const newer = differing.filter((name) => time > writtenAt(name));
    // Converting would remove the tracks that only the base has.
    const isWhole = [...tracks].every(({ name, size }) => size === 0 || other.tracks.find(name)?.size);
    const take = `Open it in the editor and export${isWhole ? `, or run: tapline tracks convert "${path}" "${base}"` : "."}`;
    if (newer.length > 0) {
      messages.push(
        `${path} is newer than the base, with other keys in ${listed(newer)}. They are not played. ${take}`,
      );
    } else if (path === document && differing.length > 0) {
      const remedy = `To bring it up to date, run: tapline tracks convert "${base}" "${path}"`;
      messages.push(
        `The base is newer than ${path}, with other keys in ${listed(differing)}. The base's are played. ${remedy}`,
      );
    }
  }
  return messages;
}

/** An editor may save a document that is the base, without the page's keys, after tapline has ended. */
function findSavedOver(base: string, tracks: TrackSet, notes: PageNotes): string[] {
  // The copy of a track is out of date while the journal has later edits of it.
  const later = new Set([...MARK_NAMES, ...readKeyJournal(base).map(({ track }) => track)]);
  const lost = [...notes.edits].flatMap(([name, { copy }]) => {
    return copy && !later.has(name) && !notes.isIncluded(name, copy, tracks.find(name)?.keys() ?? []) ? name : [];
  });
  if (lost.length === 0) return [];
  const isPutBack = lost.every((name) => notes.edits.get(name)?.isAtRisk);
  const remedy = `Run "tapline edit", which puts them ${isPutBack ? "back" : "in a backup"}.`;
  return [`${base} was saved without the keys that the page made in ${listed(lost)}. ${remedy}`];
}

function findConflicts({ edits }: PageNotes): string[] {
  const names = [...edits.keys()].filter((name) => edits.get(name)?.rival);
  const remedy = 'The page\'s keys are played. Run "tapline edit", and pick one side in the page.';
  return names.length === 0 ? [] : [`Both the page and the editor have changed ${listed(names)}. ${remedy}`];
}

export function listed(names: readonly string[]): string {
  return `"${names[0]}"${names.length > 1 ? ` and ${counted(names.length - 1, "other track")}` : ""}`;
}

/** The editor's own documents in the demo's folder and the base's. */
function documentsBeside(base: string, demoFolder: string): string[] {
  return [...new Set([resolve(demoFolder), splitBase(base).folder])].flatMap((folder) =>
    entriesOf(folder)
      .filter(({ name, isFolder }) => !isFolder && /\.rocket$/i.test(name) && !SNAPSHOT.test(name))
      .map(({ name }) => join(folder, name))
      .filter((path) => fileIdentity(path) !== fileIdentity(base)),
  );
}
