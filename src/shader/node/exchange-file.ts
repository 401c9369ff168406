import { randomUUID } from "node:crypto";
import { openSync, statfsSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY_FOLDER = "/dev/shm";
/** A container's is often too small for a large picture. */
const ROOM_BYTES = 2 ** 30;

/** Opens a file that has no name, and so cannot be left behind. It is in memory where the system offers that. */
export function openExchangeFile(): number {
  try {
    const { bavail, bsize } = statfsSync(MEMORY_FOLDER);
    if (bavail * bsize >= ROOM_BYTES) return openNameless(MEMORY_FOLDER);
  } catch {
    // Only Linux has that folder.
  }
  return openNameless(tmpdir());
}

function openNameless(folder: string): number {
  const path = join(folder, `tapline-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
