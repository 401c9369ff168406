import { createHash, randomBytes } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { hasEnded } from "../../rocket/temporary-files.ts";
import { atExit } from "./at-exit.ts";

/** A file or folder that goes when it is removed, when the process exits, or after a kill, at the next run. */
export interface Temporary {
  readonly path: string;
  remove(): void;
  /** Gives it up, for when it has been renamed. */
  forget(): void;
}

/** The machine and the process, where a name has them, and a random part. */
const NAME = /^\.tapline-(?:([\da-f]{8})-(\d+)-)?[\da-f]{12}\.partial$/;
/** Whether another machine's run is alive cannot be asked, so its files go only after this long without a write. */
const ABANDONED_MS = 24 * 60 * 60 * 1000;
const REMOVAL = { recursive: true, force: true, maxRetries: 5 };

const swept = new Set<string>();
let machine: string | undefined;

/** An unused path in a folder, for the caller to create. What killed runs left there is cleared out first. */
export function temporaryIn(folder: string): Temporary {
  machine ??= machineTag();
  if (!swept.has(folder)) sweep(folder);
  swept.add(folder);
  const path = join(folder, `.tapline-${machine}-${process.pid}-${randomBytes(6).toString("hex")}.partial`);
  const remove = (): void => {
    forget();
    rmSync(path, REMOVAL);
  };
  const forget = atExit(remove);
  return { path, remove, forget };
}

/** A new private folder among the system's temporary files. */
export function scratchFolder(): Temporary {
  const folder = temporaryIn(tmpdir());
  mkdirSync(folder.path, { mode: 0o700 });
  return folder;
}

/** The same wherever process numbers mean the same. Containers may share a host name, but not their numbers. */
function machineTag(): string {
  const namespace = attempt(() => readlinkSync("/proc/self/ns/pid")) ?? "";
  return createHash("sha256").update(`${hostname()} ${process.platform} ${namespace}`).digest("hex").slice(0, 8);
}

function sweep(folder: string): void {
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const match = NAME.exec(name);
    if (!match) continue;
    const path = join(folder, name);
    attempt(() => {
      const isAbandoned =
        match[1] === machine ? hasEnded(Number(match[2])) : Date.now() - lstatSync(path).mtimeMs > ABANDONED_MS;
      if (isAbandoned) rmSync(path, { ...REMOVAL, maxRetries: 0 });
    });
  }
}

/** Tidying up must never fail the work that it comes before. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
