import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, parse, resolve, sep } from "node:path";
import { isFolder, unlessMissing } from "./read-file.ts";
import { escapeBareName, escapeName, escapePath, unescapeName } from "./track-name.ts";

/** One spelling of a base: its files are in `folder` and start with `prefix`, which pyrocket leaves empty. */
export interface BaseSpelling {
  readonly folder: string;
  readonly prefix: string;
}

export interface LocatedBase {
  /** Where a new track goes: the spelling that is in use, or else librocket's. */
  readonly spelling: BaseSpelling;
  /** The files of each track. Where there are several, the first counts. */
  readonly files: ReadonlyMap<string, readonly string[]>;
}

const EXTENSION = ".track";

export function isTrackFile(path: string): boolean {
  return path.toLowerCase().endsWith(EXTENSION);
}

/** A base's folder and its last part, which is empty for a base such as `sync/`. */
export function splitBase(base: string): { folder: string; stem: string } {
  const isWholeFolder = base.endsWith("/") || base.endsWith(sep) || /^\.\.?$/.test(basename(base));
  return isWholeFolder ? { folder: resolve(base), stem: "" } : { folder: resolve(dirname(base)), stem: basename(base) };
}

/** The spellings that players give a base, librocket's first. */
export function spellingsOf(base: string): [BaseSpelling, ...BaseSpelling[]] {
  const { folder, stem } = splitBase(base);
  // librocket escapes the folders too, but only those it was given, and we may have been handed a longer path.
  const folders = new Set([folder]);
  const { root } = parse(folder);
  const parts = folder.slice(root.length).split(sep);
  for (let from = parts.length - 1; from >= 0; from--) {
    folders.add(join(root, ...parts.slice(0, from), ...parts.slice(from).map(escapePath)));
  }
  const prefix = `${escapePath(stem)}_`;
  const others = [...folders].slice(1).map((escaped) => ({ folder: escaped, prefix }));
  return [{ folder, prefix }, ...(prefix === `${stem}_` ? [] : [{ folder, prefix: `${stem}_` }]), ...others];
}

/** The file in which a new track of this name goes. It is always inside the base. */
export function trackPath({ folder, prefix }: BaseSpelling, name: string): string {
  return join(folder, prefix + (prefix === "" ? escapeBareName(name) : escapeName(name)) + EXTENSION);
}

/** Finds the .track files of a base in every spelling, or failing that, of the folder of that name. */
export function locateBase(base: string): LocatedBase {
  const spellings = spellingsOf(base);
  const folder = resolve(base);
  const attempts = [spellings, [{ folder, prefix: "_" }], [{ folder, prefix: "" }]];
  for (const attempt of attempts) {
    const files = new Map<string, string[]>();
    const used = attempt.filter((spelling) => collect(spelling, files) > 0);
    if (used[0]) return { spelling: used[0], files };
  }
  return { spelling: spellings[0], files: new Map() };
}

function collect(spelling: BaseSpelling, files: Map<string, string[]>): number {
  const { folder, prefix } = spelling;
  const found = entriesOf(folder, prefix).flatMap(({ name, isFolder }) => {
    if (!isFolder) return isTrackFile(name) ? [name] : [];
    // The folder "demo_old_" belongs to the base "demo_old", not to "demo".
    if (prefix === "" || (name !== prefix && name.endsWith("_"))) return [];
    return trackFilesUnder(join(folder, name), []).map((file) => `${name}/${file}`);
  });
  const named = found.map((file) => {
    const name = unescapeName(file.slice(prefix.length, -EXTENSION.length), prefix === "");
    const path = join(folder, file);
    return { name, path, rank: path === trackPath(spelling, name) ? 0 : 1 };
  });
  for (const { name, path } of named.sort((a, b) => a.rank - b.rank)) {
    if (name !== "") files.set(name, [...(files.get(name) ?? []), path]);
  }
  return found.length;
}

function trackFilesUnder(folder: string, parents: readonly string[]): string[] {
  const real = unlessMissing(folder, () => realpathSync.native(folder));
  if (real === undefined || parents.includes(real)) return [];
  return entriesOf(folder).flatMap(({ name, isFolder }) => {
    if (isFolder) return trackFilesUnder(join(folder, name), [...parents, real]).map((file) => `${name}/${file}`);
    return isTrackFile(name) ? [name] : [];
  });
}

/**
 * The entries of a folder that start with `prefix`, by name, with links followed and macOS's `._` twins left out. On a
 * disk that ignores case the prefix does too, and the names come back spelled with it.
 */
export function entriesOf(folder: string, prefix = ""): { name: string; isFolder: boolean }[] {
  const entries = unlessMissing(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
  const names = new Set(entries.map(({ name }) => name));
  return entries
    .flatMap((entry) => {
      const name = prefix + entry.name.slice(prefix.length);
      const isAlias = (): boolean =>
        name.toLowerCase() === entry.name.toLowerCase() && !names.has(name) && existsSync(join(folder, name));
      if ((name !== entry.name && !isAlias()) || (name.startsWith("._") && names.has(name.slice(2)))) return [];
      return { name, isFolder: entry.isSymbolicLink() ? isFolder(join(folder, name)) : entry.isDirectory() };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
