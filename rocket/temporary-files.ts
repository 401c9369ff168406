import { lstatSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { join } from "node:path";

/** Process numbers say nothing of another computer's files, which are left alone for this long. */
const ABANDONED_MILLISECONDS = 3_600_000;
const NAME = /^\.tapline-(\d+)-(?:([0-9a-f]{8})-)?[0-9a-z]+\.tmp$/;

const clearedFolders = new Set<string>();
let computer: string | undefined;

/** A name for a file that is about to take another's place. The first in a folder clears out what killed writers left. */
export function temporaryPathIn(folder: string): string {
  if (!clearedFolders.has(folder)) clearAbandoned(folder);
  clearedFolders.add(folder);
  return join(folder, `.tapline-${process.pid}-${computerName()}-${Math.random().toString(36).slice(2)}.tmp`);
}

function computerName(): string {
  if (computer) return computer;
  // Node takes 10 ms to load this, which a program that only reads tracks should not wait for.
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  computer = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
  return computer;
}

function clearAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const [, pid, maker] = NAME.exec(name) ?? [];
      if (pid === undefined) continue;
      const path = join(folder, name);
      const isOld = Date.now() - lstatSync(path).mtimeMs > ABANDONED_MILLISECONDS;
      if (isOld || (maker === computerName() && hasEnded(Number(pid)))) rmSync(path, { force: true });
    }
  } catch {
    // Tidying must not stop the write.
  }
}

/** Whether no process of this computer has the number. */
export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
