import { join } from "node:path";
import { entriesOf } from "../../rocket/locate-base.ts";
import { LICENSE_FOLDER } from "./layout.ts";
import type { Staging } from "./staging.ts";

const LICENSE_FILE = /^(licen[sc]e|copying|copyright|notice)/i;

/** Gathers the licence of everything in a release, with an index. */
export class Licenses {
  private readonly lines = new Set<string>();

  constructor(private readonly staging: Staging) {}

  /** Lists a part, and copies its licence files from the first of some folders that has any. False where none has. */
  addFolder(part: string, terms: string, ...folders: string[]): boolean {
    const place = part.replace("@", "").replaceAll("/", "-");
    for (const folder of folders) {
      const files = entriesOf(folder).filter(({ name, isFolder }) => !isFolder && LICENSE_FILE.test(name));
      if (files.length === 0) continue;
      for (const { name } of files) this.staging.copy(join(folder, name), `${LICENSE_FOLDER}/${place}/${name}`);
      this.lines.add(`${part} (${terms}): see ${place}/`);
      return true;
    }
    this.lines.add(`${part} (${terms}): it came with no licence file`);
    return false;
  }

  writeIndex(): void {
    const heading = "The player holds this software. The demo itself belongs to its authors.";
    this.staging.write(`${LICENSE_FOLDER}/INDEX.txt`, [heading, "", ...[...this.lines].sort(), ""].join("\n"));
  }
}
