import { randomBytes } from "node:crypto";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { errorCode, InputError, messageOf, TaplineError } from "../support/errors.ts";

/** A file that takes its final name only once it is complete. Until then an older file of that name is untouched. */
export interface PendingFile {
  /** The absolute path to write to. */
  readonly path: string;
  commit(): Promise<void>;
  /** Removes what was written, unless it was committed. */
  discard(): Promise<void>;
}

const REMEDIES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist. Create the folder first.",
  ENOTDIR: "part of its path is a file, not a folder. Choose another path.",
  EEXIST: "part of its path is a file, not a folder. Choose another path.",
  EACCES: "permission denied. Choose a folder that you can write to.",
  EPERM: "permission denied. Choose a folder that you can write to.",
  EROFS: "the disk is read-only. Choose a folder that you can write to.",
  ENAMETOOLONG: "the name is too long. Choose a shorter one.",
  ENOSPC: "the disk is full. Free some space or choose another disk.",
};

/** Explains a failure to write `out`. */
export function writeError(out: string, error: unknown): TaplineError {
  if (error instanceof TaplineError) return error;
  return new TaplineError(`Cannot write ${out}: ${REMEDIES[errorCode(error)] ?? messageOf(error)}`);
}

/** Starts a file beside `out`, which proves that `out` can be written. A link is followed; a named pipe is used as it is. */
export async function startFile(out: string): Promise<PendingFile> {
  try {
    const final = await realpath(out).catch((error) => {
      if (errorCode(error) === "ENOENT") return resolve(out);
      throw error;
    });
    const existing = await stat(final).catch(() => undefined);
    if (existing?.isDirectory()) throw new InputError(`Cannot write ${out}: it is a folder. Name a file.`);
    if (existing && !existing.isFile()) return { path: final, commit: async () => {}, discard: async () => {} };

    const path = join(dirname(final), `.tapline-${randomBytes(6).toString("hex")}.partial`);
    await (await open(path, "wx")).close();
    return {
      path,
      commit: () => rename(path, final).catch((error) => Promise.reject(writeError(out, error))),
      discard: () => rm(path, { force: true, maxRetries: 5 }),
    };
  } catch (error) {
    throw writeError(out, error);
  }
}

/** Writes all of `content` under the name `out`, or nothing. */
export async function writeWholeFile(out: string, content: Uint8Array | string): Promise<void> {
  const file = await startFile(out);
  try {
    await writeFile(file.path, content);
    await file.commit();
  } catch (error) {
    await file.discard();
    throw writeError(out, error);
  }
}

/** Refuses an output that would replace one of its own inputs, under any spelling of the path. */
export async function refuseOverwriting(out: string, inputs: readonly string[]): Promise<void> {
  const target = await stat(out, { bigint: true }).catch(() => undefined);
  if (!target) return;
  for (const input of inputs) {
    const source = await stat(input, { bigint: true }).catch(() => undefined);
    if (source?.dev === target.dev && source.ino === target.ino) {
      throw new InputError(`The output ${out} would replace the input ${input}. Choose another name.`);
    }
  }
}
