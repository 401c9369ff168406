import { createHash } from "node:crypto";
import { rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, splitBase } from "../../../rocket/locate-base.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";

const KEPT = 50;

function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 8);
}

/**
 * Numbered .rocket documents beside a base, such as `demo.backup-0007-1f3a9c2e.rocket`. The name ends in a digest of the
 * content, so one that somebody has opened and saved over is recognised, and never removed.
 */
export class Snapshots {
  readonly #folder: string;
  readonly #prefix: string;

  constructor(base: string, kind: "backup" | "recovery", folder?: string) {
    const parts = splitBase(base);
    this.#folder = folder ?? parts.folder;
    this.#prefix = parts.stem === "" ? `${kind}-` : `${parts.stem}.${kind}-`;
  }

  /** Their paths, oldest first. */
  list(): string[] {
    return this.#entries().map(({ path }) => path);
  }

  /** The path of a recent one with this content. One that is about to be pushed out does not count. */
  find(content: string | Uint8Array): string | undefined {
    const ending = `-${digestOf(content)}.rocket`;
    return this.list()
      .slice(-KEPT / 2)
      .find((path) => path.endsWith(ending) && this.#isUntouched(path));
  }

  /** Keeps this content under the highest number, and gives its path. A repeat of the newest adds no file. */
  keep(content: string | Uint8Array): string {
    const ending = `-${digestOf(content)}.rocket`;
    const entries = this.#entries();
    const newest = entries.at(-1);
    if (newest?.path.endsWith(ending) && this.#isUntouched(newest.path)) {
      // Its date is compared with the base's, to tell which has the later keys.
      utimesSync(newest.path, new Date(), new Date());
      return newest.path;
    }
    const number = String((newest?.number ?? 0) + 1).padStart(4, "0");
    const path = join(this.#folder, `${this.#prefix}${number}${ending}`);
    writeFileAtomically(path, content);
    this.#thinOut([...entries.map((entry) => entry.path), path]);
    return path;
  }

  /** Removes one, unless it has been edited. */
  discard(path: string): void {
    if (this.#isUntouched(path)) rmSync(path, { force: true });
  }

  /** Repeats go first, so that going back and forth between two states pushes no other out. */
  #thinOut(paths: readonly string[]): void {
    const digestIn = (path: string): string => path.slice(-"12345678.rocket".length);
    const latest = new Map(paths.map((path) => [digestIn(path), path]));
    const repeats = paths.filter((path) => latest.get(digestIn(path)) !== path);
    const byWorth = [...repeats, ...paths.filter((path) => !repeats.includes(path))];
    for (const path of byWorth.slice(0, -KEPT)) this.discard(path);
  }

  #isUntouched(path: string): boolean {
    const bytes = readLimitedFile(path);
    return bytes !== undefined && path.endsWith(`-${digestOf(bytes)}.rocket`);
  }

  #entries(): { path: string; number: number }[] {
    return entriesOf(this.#folder, this.#prefix)
      .flatMap(({ name }) => {
        const match = /^(\d+)-[0-9a-f]{8}\.rocket$/.exec(name.slice(this.#prefix.length));
        return match ? [{ path: join(this.#folder, name), number: Number(match[1]) }] : [];
      })
      .sort((a, b) => a.number - b.number);
  }
}
