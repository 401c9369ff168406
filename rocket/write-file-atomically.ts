import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";

/**
 * Replaces a file so that a crash or a power cut leaves the old content or the new, never a mix. Creates missing
 * folders, keeps the file's mode, writes through a symbolic link, and refuses a read-only file. Synchronous, so that it
 * is safe in an `exit` handler. `confirm` runs at the last moment, and may throw to leave the old content.
 */
export function writeFileAtomically(path: string, content: string | Uint8Array, confirm?: () => void): void {
  const target = followLinks(path);
  const folder = dirname(target);
  mkdirSync(folder, { recursive: true });
  const mode = statSync(target, { throwIfNoEntry: false })?.mode;
  if (mode !== undefined) accessSync(target, constants.W_OK);
  const temporary = join(folder, `.tapline-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const file = openSync(temporary, "wx");
  try {
    try {
      if (mode !== undefined) fchmodSync(file, mode & 0o7777);
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    confirm?.();
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  syncFolder(folder);
}

/** Where a path leads, even when it is a link to a file that does not exist yet. */
function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
  }
  let link: string;
  try {
    link = readlinkSync(path);
  } catch {
    return path;
  }
  return followLinks(resolve(realpathSync(dirname(path)), link));
}

function syncFolder(folder: string): void {
  try {
    const handle = openSync(folder, "r");
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
  } catch {
    // Windows and some network disks cannot sync a folder; the rename has happened all the same.
  }
}
