import { createHash } from "node:crypto";
import { closeSync, openSync, statSync } from "node:fs";
import { dirname, relative } from "node:path";

const F_OFD_GETLK = 36;
const F_OFD_SETLK = 37;
const [READ_LOCK, WRITE_LOCK, NO_LOCK] = [0, 1, 2];

type Fcntl = (file: number, command: number, range: Buffer) => number;

/**
 * Linux keeps a socket's name within one network namespace, so a sandbox or a container would not see that lock. This
 * one is on a byte of each folder around a file, which all see. Gives the way to release it, or undefined if it is held.
 */
export async function tryFolderLock(realPath: string): Promise<(() => void) | undefined> {
  const fcntl = await loadFcntl();
  const folders = fcntl ? openFoldersAround(realPath) : [];
  const release = (): void => {
    for (const { file } of folders.splice(0)) closeSync(file);
  };
  const isHeld = folders.some(({ path, file }) => {
    const byte = createHash("sha256").update(relative(path, realPath)).digest().readUIntBE(0, 6);
    // A folder takes only shared locks, so this takes one and then asks whether another would block a writer.
    const question = rangeOf(WRITE_LOCK, byte);
    if (fcntl?.(file, F_OFD_SETLK, rangeOf(READ_LOCK, byte)) !== 0) return false;
    return fcntl(file, F_OFD_GETLK, question) === 0 && question.readInt16LE() !== NO_LOCK;
  });
  if (isHeld) release();
  return isHeld ? undefined : release;
}

/** A `struct flock` for one byte. */
function rangeOf(type: number, byte: number): Buffer {
  const range = Buffer.alloc(32);
  range.writeInt16LE(type);
  range.writeUIntLE(byte, 8, 6);
  range.writeUInt8(1, 16);
  return range;
}

/** Those on the file's own disk. The nearest may not exist yet, and another writer may come after it does. */
function openFoldersAround(realPath: string): { path: string; file: number }[] {
  const folders: { path: string; file: number }[] = [];
  let disk: number | undefined;
  for (let path = dirname(realPath); path !== dirname(path); path = dirname(path)) {
    try {
      const { dev } = statSync(path);
      disk ??= dev;
      if (dev === disk) folders.push({ path, file: openSync(path, "r") });
    } catch {
      // A folder that is missing or cannot be read is left to the others.
    }
  }
  return folders;
}

async function loadFcntl(): Promise<Fcntl | undefined> {
  if (process.platform !== "linux" || (process.arch !== "x64" && process.arch !== "arm64")) return undefined;
  try {
    const call = (await import("koffi")).default.load("libc.so.6").func("int fcntl(int, int, ...)");
    return (file, command, range) => call(file, command, "void *", range);
  } catch {
    // Without it, the socket's lock is the only one.
    return undefined;
  }
}
