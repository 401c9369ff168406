import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatDocument } from "../../rocket/format-document.ts";
import { documentOf } from "../../rocket/rocket-document.ts";
import type { KeyType } from "../../rocket/track.ts";
import { temporaryFolder } from "./temporary-folder.ts";

/** A .rocket document. Each key is [row, value] for a step, or [row, value, type]. */
export function rocketDocument(tracks: Record<string, number[][]>): string {
  const document = documentOf();
  for (const [name, keys] of Object.entries(tracks)) {
    document.tracks
      .get(name)
      .replace(keys.map(([row, value, type = 0]) => ({ row: row!, value: value!, type: type as KeyType })));
  }
  return formatDocument(document);
}

type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A temporary folder with these files. */
export function folderWith(files: Files): string {
  const folder = temporaryFolder();
  writeFiles(folder, files);
  return folder;
}
