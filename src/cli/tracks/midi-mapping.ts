import type { Key } from "../../../rocket/track.ts";
import { nameFault } from "../../../rocket/track-name.ts";
import { InputError } from "../../support/errors.ts";
import { quoted, suggestion } from "../../support/nearest.ts";

const FORM = /^([^=]+)=(.+?)(?:@([^@]+)\.\.([^@]+))?$/s;

/**
 * The tracks that a MIDI file's sources become: with no mappings, each under its own name, and else those that the
 * mappings name, as `SOURCE=TRACK` or `SOURCE=TRACK@LOW..HIGH`.
 */
export function mapSources(sources: ReadonlyMap<string, Key[]>, mappings: readonly string[]): Map<string, Key[]> {
  if (mappings.length === 0) return new Map(Array.from(sources, ([source, keys]) => [`midi:${source}`, keys]));
  const tracks = new Map<string, Key[]>();
  for (const mapping of mappings) {
    const refusal = (problem: string): InputError => new InputError(`--map ${quoted(mapping)}: ${problem}`);
    const [, given, name, ...ends] = FORM.exec(mapping) ?? [];
    const [low, high] = [Number(ends[0] ?? 0), Number(ends[1] ?? 1)];
    if (!given || !name || !Number.isFinite(Math.fround(low + high)) || /@[\d.,:+-]+$/.test(name)) {
      throw refusal("write SOURCE=TRACK or SOURCE=TRACK@LOW..HIGH, such as ch1/cc74=/scenes/[0]/moire:n_rings@5..40.");
    }
    const source = given.replace(/^midi:/, "");
    const keys = sources.get(source);
    if (!keys) throw refusal(`the file has no ${quoted(source)}. ${suggestion(source, [...sources.keys()])}`);
    const fault = nameFault(name);
    if (fault) throw refusal(`${fault}. Choose another track.`);
    if (tracks.has(name)) throw refusal("another --map fills this track too. Remove one.");
    tracks.set(
      name,
      keys.map((key) => ({ ...key, value: low + (high - low) * key.value })),
    );
  }
  return tracks;
}
