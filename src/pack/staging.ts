import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { entriesOf } from "../../rocket/locate-base.ts";
import { scratchFolder } from "../support/temporary.ts";

const PLAIN = 0o644;
export const EXECUTABLE = 0o755;

/** A release laid out in a temporary folder, where it can be tried before it is zipped. Names use `/`. */
export class Staging {
  private readonly folder = scratchFolder();
  readonly root = this.folder.path;
  /** The mode of each file. */
  readonly files = new Map<string, number>();

  pathOf(name: string): string {
    return join(this.root, name);
  }

  /** The path at which the caller must write a file of this name. */
  reserve(name: string, mode = PLAIN): string {
    this.files.set(name, mode);
    mkdirSync(dirname(this.pathOf(name)), { recursive: true });
    return this.pathOf(name);
  }

  write(name: string, content: string | Uint8Array, mode = PLAIN): void {
    writeFileSync(this.reserve(name, mode), content, { mode });
  }

  /** A link is followed. */
  copy(source: string, name: string, mode = PLAIN): void {
    copyFileSync(source, this.reserve(name, mode));
    chmodSync(this.pathOf(name), mode);
  }

  /** Copies the files that `keep` takes by their names within the folder, leaving out nested packages. */
  copyFolder(source: string, name: string, keep: (name: string) => boolean, within = ""): void {
    for (const entry of entriesOf(join(source, within))) {
      const inner = within + entry.name;
      if (entry.name === "node_modules" || entry.name.startsWith(".")) continue;
      if (entry.isFolder) this.copyFolder(source, name, keep, `${inner}/`);
      else if (keep(inner)) this.copy(join(source, inner), `${name}/${inner}`);
    }
  }

  remove(): void {
    this.folder.remove();
  }
}
