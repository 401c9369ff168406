import { formatDocument } from "../../../rocket/format-document.ts";
import { isTrackFile } from "../../../rocket/locate-base.ts";
import { parseDocument } from "../../../rocket/parse-document.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { documentOf, type RocketDocument } from "../../../rocket/rocket-document.ts";
import { encodeTrackFile } from "../../../rocket/track-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { movePageNotes } from "../../rkt/tracks/move-page-notes.ts";
import { summarize } from "../../rkt/tracks/save-tracks.ts";
import { Snapshots } from "../../rkt/tracks/snapshots.ts";
import { InputError } from "../../support/errors.ts";
import { applyChange, asWriter } from "./change-tracks.ts";
import { isWhole, numberArgument } from "./number-argument.ts";
import { baseOfFile, type ChangeOptions, openSource, print, warn } from "./track-source.ts";

export interface ConvertOptions extends ChangeOptions {
  readonly bpm?: string;
  readonly rpb?: string;
  readonly rows?: string;
}

export function convertTracks(source: string, target: string, options: ConvertOptions): Promise<void> {
  return asWriter({ tracks: [isTrackFile(target) ? baseOfFile(target) : target] }, options, async () => {
    const { path, document } = await openSource(source);
    const timeline = timelineOf(options);
    if (isTrackFile(target)) {
      await writeSingleTrack(document, target, options);
    } else if (isDocumentPath(target)) {
      // A document's backup is its bytes, so even an unreadable one can be replaced.
      const bytes = readLimitedFile(target);
      const old = bytes && (await parseDocument(bytes).catch(() => undefined));
      const next = { ...(old ? layOver(old, document) : document), ...timeline };
      const template = isDocumentPath(path) ? readLimitedFile(path) : undefined;
      await applyChange({ path: target, document: bytes && documentOf() }, next, options, { template });
    } else {
      await applyChange({ path: target, document: await readTracks(target) }, { ...document, ...timeline }, options);
    }
    if (!options.dryRun) movePageNotes(target, { old: undefined, next: document.tracks, moves: undefined }, warn);
    const place = isTrackFile(target) ? target : describeBase(target);
    print([`${options.dryRun ? "Would write" : "Wrote"} ${summarize(document.tracks)} to ${place}`]);
  });
}

function timelineOf(options: ConvertOptions): Partial<RocketDocument> {
  const timeline: Partial<RocketDocument> = {};
  for (const name of ["bpm", "rpb", "rows"] as const) {
    const text = options[name];
    if (text === undefined) continue;
    const expected = `a ${name === "bpm" ? "" : "whole "}number above 0`;
    const isValid = name === "bpm" ? Number.isFinite : isWhole;
    timeline[name] = numberArgument(`--${name}`, text, expected, (value) => value > 0 && isValid(value));
  }
  return timeline;
}

/** A document keeps its own timeline, and its marks and looks unless the source brings some. */
function layOver(old: RocketDocument, source: RocketDocument): RocketDocument {
  const marks = <Kind extends "bookmarks" | "loopmarks" | "foldedGroups">(kind: Kind): RocketDocument[Kind] =>
    source[kind].length > 0 ? source[kind] : old[kind];
  return {
    ...old,
    tracks: source.tracks,
    looks: source.looks,
    bookmarks: marks("bookmarks"),
    loopmarks: marks("loopmarks"),
    foldedGroups: marks("foldedGroups"),
  };
}

async function writeSingleTrack({ tracks }: RocketDocument, target: string, { dryRun }: ChangeOptions): Promise<void> {
  const [track] = tracks;
  if (track === undefined || tracks.size > 1) {
    throw new InputError(
      `${target}: a .track file holds one track, not ${tracks.size}. Give a base or a .rocket document.`,
    );
  }
  const bytes = encodeTrackFile(track.keys());
  const old = readLimitedFile(target);
  if (dryRun || old?.equals(bytes)) return;
  if (old) {
    const backup = new Snapshots(target, "backup").keep(formatDocument((await openSource(target)).document));
    print([`The old track is in ${backup}`]);
  }
  writeFileAtomically(target, bytes);
}
