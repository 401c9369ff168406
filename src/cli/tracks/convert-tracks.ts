import { formatDocument } from "../../../rocket/format-document.ts";
import { isTrackFile } from "../../../rocket/locate-base.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { documentOf, type RocketDocument } from "../../../rocket/rocket-document.ts";
import { encodeTrackFile } from "../../../rocket/track-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { summarize } from "../../rkt/tracks/save-tracks.ts";
import { Snapshots } from "../../rkt/tracks/snapshots.ts";
import { InputError } from "../../support/errors.ts";
import { isWhole, numberArgument } from "./number-argument.ts";
import { applyChange, type ChangeOptions, openSource, print } from "./track-source.ts";

export interface ConvertOptions extends ChangeOptions {
  readonly bpm?: string;
  readonly rpb?: string;
  readonly rows?: string;
}

export async function convertTracks(source: string, target: string, options: ConvertOptions): Promise<void> {
  const { document } = await openSource(source);
  const positive = (name: "bpm" | "rpb" | "rows", isValid: (value: number) => boolean): number | undefined => {
    const text = options[name];
    const expected = `a ${name === "bpm" ? "" : "whole "}number above 0`;
    return text === undefined
      ? document[name]
      : numberArgument(`--${name}`, text, expected, (n) => n > 0 && isValid(n));
  };
  const next = {
    ...document,
    bpm: positive("bpm", Number.isFinite),
    rpb: positive("rpb", isWhole),
    rows: positive("rows", isWhole),
  };
  if (isTrackFile(target)) {
    await writeSingleTrack(next, target, options);
  } else {
    // A document's backup is its bytes, so even an unreadable one can be replaced.
    const old = isDocumentPath(target) ? readLimitedFile(target) && documentOf() : await readTracks(target);
    await applyChange({ path: target, document: old }, next, options);
  }
  print([
    `${options.dryRun ? "Would write" : "Wrote"} ${summarize(next.tracks)} to ${isTrackFile(target) ? target : describeBase(target)}`,
  ]);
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
