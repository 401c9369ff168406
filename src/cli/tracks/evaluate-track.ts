import { closest } from "fastest-levenshtein";
import { shortestValue } from "../../../rocket/key-value.ts";
import { isTrackFile } from "../../../rocket/locate-base.ts";
import { InputError } from "../../support/errors.ts";
import { numberArgument } from "./number-argument.ts";
import { openSource, print } from "./track-source.ts";

export async function evaluateTrack(source: string, name: string, given: readonly string[]): Promise<void> {
  const rows = given.map((row) => numberArgument("ROW", row, "a number, such as 16 or 40.5", Number.isFinite));
  const { tracks } = (await openSource(source)).document;
  // A lone file's name is only a guess, so any name means its track.
  const track = isTrackFile(source) ? [...tracks][0] : tracks.find(name);
  if (track === undefined) {
    const names = Array.from(tracks, (other) => other.name);
    const remedy = names.length > 0 ? `Did you mean "${closest(name, names)}"?` : "It has no tracks at all.";
    throw new InputError(`${source}: no track "${name}". ${remedy}`);
  }
  print(
    rows
      .map((row) => track.valueAt(row))
      .map((value) => (Number.isFinite(value) ? String(value) : shortestValue(value))),
  );
}
