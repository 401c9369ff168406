import { formatDocument } from "../../rocket/format-document.ts";
import { documentOf } from "../../rocket/rocket-document.ts";
import type { KeyType } from "../../rocket/track.ts";
import { temporaryFolder } from "./temporary-folder.ts";
import { writeFiles } from "./write-files.ts";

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

/** A temporary folder with these files. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  return writeFiles(temporaryFolder(), files);
}
