import { quoted } from "../support/nearest.ts";
import { plainText } from "./parse-plain.ts";
import type { Setup } from "./setup.ts";
import { type Entry, SettingsError } from "./syntax.ts";

/** The path of the sequencer, which recorded places leave out. */
export const RKT_PATH = "/module/rkt";

/** What a module that has moved remembers. A place is a path without the module's name, such as `/scenes/[0]`. */
export interface Records {
  /** The place that names its tracks, and unless `seedFrom` is given, that its seed comes from. */
  readonly keysFrom?: string;
  readonly seedFrom?: string;
}

/** The keys that every module takes for its records. */
export const RECORD_KEYS = { keysFrom: "keys_from", seedFrom: "seed_from" } as const;

/** The paths that a module's track names and its seed are made from. They are its own path until it moves. */
export interface Lineage {
  readonly keys: string;
  readonly seed: string;
}

/** The lineage of a module called `name` at `path`, which is within its owner's, if it has one. */
export function lineageOf(
  { keysFrom, seedFrom = keysFrom }: Records,
  name: string,
  path: string,
  owner?: { readonly path: string; readonly lineage: Lineage; readonly setup?: Setup },
): Lineage {
  const from = (place: string | undefined, part: keyof Lineage): string => {
    if (place !== undefined) return `${RKT_PATH}${place}/${name}`;
    if (part === "seed" && owner?.setup?.schema.wraps && path === `${owner.path}/${owner.setup.schema.wraps}/${name}`) {
      return owner.lineage.seed.slice(0, -owner.setup.schema.name.length) + name;
    }
    return owner && owner.lineage[part] !== owner.path ? owner.lineage[part] + path.slice(owner.path.length) : path;
  };
  return { keys: from(keysFrom, "keys"), seed: from(seedFrom, "seed") };
}

/** Parts the records from a module's other entries. A module's own setting of the same name comes first. */
export function takeRecords(entries: readonly Entry[], params: object, path: string): [Records, Entry[]] {
  const records: { keysFrom?: string; seedFrom?: string } = {};
  const others = entries.filter(({ key = "", value }) => {
    const lower = key.toLowerCase();
    const field = lower === RECORD_KEYS.keysFrom ? "keysFrom" : lower === RECORD_KEYS.seedFrom ? "seedFrom" : undefined;
    if (field === undefined || lower in params) return true;
    if (field in records) throw new SettingsError(path, `"${lower}" is given twice. Remove one.`);
    const place = plainText(value, `${path}/${lower}`);
    if (!/^\/scenes(\/[^/:\p{Cc}]+)+$/u.test(place)) {
      const remedy = "Give the path that the module had, without its name, such as /scenes/[0]/compose/layers/[1].";
      throw new SettingsError(`${path}/${lower}`, `${quoted(place)} is not a place in the scenes. ${remedy}`);
    }
    records[field] = place;
    return false;
  });
  return [records, others];
}
