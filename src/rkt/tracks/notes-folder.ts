import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { splitBase } from "../../../rocket/locate-base.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";

/** Where tapline keeps a note about a demo file or a base from one run to the next: in `.tapline` beside it. */
export function notePath(subject: string, kind: string): string {
  const { folder, stem } = splitBase(subject);
  return join(folder, ".tapline", `${stem}.${kind}`);
}

/** Replaces a note. Notes concern one computer, so their folder keeps itself out of Git. */
export function writeNote(path: string, content: string): void {
  const ignore = join(dirname(path), ".gitignore");
  if (!existsSync(ignore)) writeFileAtomically(ignore, "*\n");
  writeFileAtomically(path, content);
}
