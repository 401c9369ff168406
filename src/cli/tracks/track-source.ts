import { basename, dirname, join, resolve, sep } from "node:path";
import { entriesOf, isTrackFile, locateBase } from "../../../rocket/locate-base.ts";
import { isFolder, readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath, readTracks } from "../../../rocket/read-tracks.ts";
import { documentOf, type RocketDocument } from "../../../rocket/rocket-document.ts";
import { decodeTrackFile } from "../../../rocket/track-file.ts";
import { unescapeName } from "../../../rocket/track-name.ts";
import { describeBase } from "../../rkt/tracks/load-tracks.ts";
import { InputError } from "../../support/errors.ts";
import { isDemoPath, readDemoSettings } from "./demo-source.ts";

export interface ChangeOptions {
  readonly dryRun?: boolean;
}

export interface TrackSource {
  /** The document, base or .track file that the user's words stand for. */
  readonly path: string;
  readonly document: RocketDocument;
}

export function print(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

/** Reads a document, a base, a demo's base, a folder that holds one base, or a single .track file. */
export async function openSource(source: string): Promise<TrackSource> {
  if (isTrackFile(source)) {
    const bytes = readLimitedFile(source);
    if (bytes === undefined) throw new InputError(`${source}: no such file. Check the path.`);
    const document = documentOf();
    document.tracks.get(nameOfFile(source)).replace(decodeTrackFile(bytes, source, warn));
    return { path: source, document };
  }
  const demo = isDemoPath(source) ? await readDemoSettings(source) : undefined;
  const path = demo?.settings.base ?? (isDocumentPath(source) ? source : baseOf(source));
  const document = await readTracks(path, warn);
  if (document) return { path, document };
  if (isDocumentPath(source)) throw new InputError(`${source}: no such file. Check the path.`);
  throw new InputError(
    `${source}: no tracks found; looked for ${describeBase(path)}. Give a .rocket document, a base, a folder or a .track file.`,
  );
}

/** The base ends at a folder such as `demo_`, or else at the first `_` of the file's name. */
function nameOfFile(path: string): string {
  const parts = resolve(path).slice(0, -".track".length).split(sep);
  const top = parts.slice(0, -1).findLastIndex((part) => part.endsWith("_"));
  if (top >= 0) return unescapeName(`/${parts.slice(top + 1).join("/")}`);
  const file = parts.at(-1) ?? "";
  return (
    (file.includes("#") ? unescapeName(file, true) : unescapeName(file.slice(file.indexOf("_") + 1))) || basename(path)
  );
}

/** The base that a .track file most likely belongs to, by the same rule. */
export function baseOfFile(path: string): string {
  const parts = resolve(path).split(sep);
  const top = parts.slice(0, -1).findLastIndex((part) => part.endsWith("_"));
  const last = parts.at(top) ?? "";
  const stem = last.slice(0, top >= 0 ? -1 : Math.max(0, last.indexOf("_")));
  return [...parts.slice(0, top), unescapeName(stem)].join(sep);
}

/** The base itself, or the one base in the folder of that name. */
export function baseOf(source: string): string {
  const { spelling, files } = locateBase(source);
  if ((files.size > 0 && spelling.prefix !== "") || !isFolder(source)) return source;
  const folder = resolve(source);
  if (folder.endsWith("_")) return join(dirname(folder), sep, unescapeName(basename(folder).slice(0, -1)));
  const entries = entriesOf(folder).filter(({ name, isFolder }) => (isFolder ? name.endsWith("_") : isTrackFile(name)));
  // pyrocket's files have no base.
  if (entries.length === 0 || entries.some(({ name }) => name.includes("#") || !name.includes("_"))) return source;
  const stems = entries.map(({ name, isFolder }) => name.slice(0, isFolder ? -1 : name.indexOf("_")));
  const bases = [...new Set(stems.map((stem) => join(source, unescapeName(stem))))];
  if (bases[0] !== undefined && bases.length === 1) return bases[0];
  if (!entries.some(({ isFolder }) => isFolder)) return source;
  throw new InputError(`${source}: this folder holds several bases. Give one of them: ${bases.join(", ")}`);
}
