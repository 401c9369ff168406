import { open, realpath, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { errorCode, InputError, messageOf, TaplineError } from "../support/errors.ts";
import { type Temporary, temporaryIn } from "../support/temporary.ts";
import { KeptAside, takeName } from "./take-name.ts";

/** A file that takes its final name only once it is complete. Until then an older file of that name is untouched. */
export interface PendingFile {
  /** The absolute path to write to. */
  readonly path: string;
  /** The final name, as the user gave it. */
  readonly name: string;
  /** It is a pipe or a device, so what was written cannot be read back. */
  readonly isStream: boolean;
  /** Makes sure that it is on the disk, with this many bytes where they are known, and names it. May throw `KeptAside`. */
  commit(length?: number): Promise<void>;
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
  EDQUOT: "your quota on the disk is used up. Free some space or choose another disk.",
  EFBIG: "it is too large for this disk. Choose another disk, or render in shards.",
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
    if (existing && !existing.isFile()) {
      return { path: final, name: out, isStream: true, commit: async () => {}, discard: async () => {} };
    }
    const temporary = temporaryIn(dirname(final));
    await (await open(temporary.path, "wx")).close();
    return pendingFile(temporary, final, out);
  } catch (error) {
    throw writeError(out, error);
  }
}

function pendingFile({ path, remove, forget }: Temporary, final: string, name: string): PendingFile {
  let isKept = false;
  return {
    path,
    name,
    isStream: false,
    async commit(length) {
      try {
        const written = await flushToDisk(path);
        if (length !== undefined && written !== length) {
          throw new Error(`only ${written} of its ${length} bytes reached the disk. Check the disk, and try again.`);
        }
        await takeName(path, final);
        isKept = true;
      } catch (error) {
        isKept = error instanceof KeptAside;
        throw writeError(name, error);
      } finally {
        if (isKept) forget();
      }
    },
    async discard() {
      if (!isKept) remove();
    },
  };
}

/** Gives the file's length. A network disk may admit only now that it is full. */
async function flushToDisk(path: string): Promise<number> {
  const handle = await open(path, "r+");
  try {
    await handle.datasync().catch((error) => {
      // Some shared folders cannot be flushed.
      if (!["EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error))) throw error;
    });
    return (await handle.stat()).size;
  } finally {
    await handle.close();
  }
}

/** Has `fill` write all of `out`, or leaves nothing. `fill` gives the file's length where it knows it. */
export async function fillFile(
  out: string,
  fill: (file: PendingFile) => Promise<number | undefined>,
  signal?: AbortSignal,
): Promise<void> {
  const file = await startFile(out);
  try {
    await file.commit(await fill(file));
  } catch (error) {
    await file.discard();
    signal?.throwIfAborted();
    throw errorCode(error) ? writeError(out, error) : error;
  }
}

/** Writes all of `content` under the name `out`, or nothing. */
export function writeWholeFile(out: string, content: Uint8Array | string): Promise<void> {
  return fillFile(out, ({ path }) => writeFile(path, content).then(() => Buffer.byteLength(content)));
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
