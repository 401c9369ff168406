import { resolve } from "node:path";
import { TaplineError } from "../../support/errors.ts";
import { fileIdentity, fileOfBase, realPath } from "../tracks/base-identity.ts";
import { tryFolderLock } from "./folder-lock.ts";
import { type LockAttempt, trySystemLock } from "./system-lock.ts";

/** What a writer may change. */
export interface WrittenFiles {
  readonly demo?: string | undefined;
  /** Bases and documents. */
  readonly tracks?: readonly (string | undefined)[];
}

/** Makes this process the only tapline on the computer that changes a demo's files. Reading needs no lock. */
export class WriterLock {
  /** How to release each lock, by the identity of its file. */
  #held = new Map<string, () => void>();

  /** `command` names this process to one that is refused, as in "tapline edit". */
  constructor(private readonly command: string) {}

  /** Runs a command that changes files. */
  static async during<T>(command: string, files: WrittenFiles, work: () => Promise<T>): Promise<T> {
    const lock = new WriterLock(command);
    await lock.hold(files);
    try {
      return await work();
    } finally {
      lock.release();
    }
  }

  /** Holds exactly these from now on. If another writer has one, it throws and holds what it did before. */
  async hold({ demo, tracks = [] }: WrittenFiles): Promise<void> {
    const wanted = new Map<string, { file: string; path: string }>();
    const want = (file: string, path: string): unknown => wanted.set(fileIdentity(file), { file, path });
    if (demo !== undefined) want(demo, demo);
    for (const base of tracks) if (base !== undefined) want(fileOfBase(base), base);
    const taken = new Map<string, () => void>();
    for (const [identity, { file, path }] of wanted) {
      if (this.#held.has(identity)) continue;
      const attempt = await this.#take(identity, file);
      if ("holder" in attempt) {
        for (const release of taken.values()) release();
        const holder = attempt.holder.replace(/\p{Cc}/gu, "").slice(0, 200) || "another tapline";
        throw new TaplineError(
          `${resolve(path)} is in use by ${holder}, and two writers would lose each other's work. ` +
            "Make the change there, or close it first.",
        );
      }
      taken.set(identity, attempt.release);
    }
    for (const [identity, release] of this.#held) {
      if (wanted.has(identity)) taken.set(identity, release);
      else release();
    }
    this.#held = taken;
  }

  release(): void {
    for (const release of this.#held.values()) release();
    this.#held.clear();
  }

  async #take(identity: string, file: string): Promise<LockAttempt> {
    const attempt = await trySystemLock(`tapline-${identity}`, `"${this.command}" (process ${process.pid})`);
    if ("holder" in attempt) return attempt;
    const releaseFolders = await tryFolderLock(realPath(resolve(file)));
    const release = (): void => {
      releaseFolders?.();
      attempt.release();
    };
    if (releaseFolders) return { release };
    release();
    return { holder: "a tapline in another container or sandbox" };
  }
}
