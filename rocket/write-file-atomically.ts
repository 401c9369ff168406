import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { temporaryPathIn } from "./temporary-files.ts";

/** The waits between attempts to replace a file that is in use, in milliseconds. They come to about a second. */
const RETRY_WAITS = [5, 15, 40, 100, 250, 600];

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
  const temporary = temporaryPathIn(folder);
  const file = openSync(temporary, "wx");
  try {
    try {
      if (mode !== undefined) fchmodSync(file, mode & 0o7777);
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    replace(temporary, target, confirm);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  syncFolder(folder);
}

/** Windows refuses to replace a file while an editor, a virus scanner or an indexer has it open for a moment. */
function replace(temporary: string, target: string, confirm: (() => void) | undefined): void {
  for (const wait of [...RETRY_WAITS, undefined]) {
    confirm?.();
    try {
      renameSync(temporary, target);
      return;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const isInUse = code === "EBUSY" || (process.platform === "win32" && (code === "EPERM" || code === "EACCES"));
      if (!isInUse || wait === undefined) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}

/** Where a path leads, even when it is a link to a file that does not exist yet. */
function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
  }
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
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
