import { constants, existsSync } from "node:fs";
import { copyFile, rename, rm } from "node:fs/promises";
import { join, parse } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, messageOf, TaplineError } from "../support/errors.ts";

/** The waits between tries, in milliseconds. A virus scanner or a thumbnailer lets go of a file within these. */
const PAUSES = [20, 80, 200, 400, 800, 1500];

/** A finished file could not take its name, and is whole at `path`. */
export class KeptAside extends TaplineError {
  constructor(
    readonly path: string,
    message: string,
  ) {
    super(message);
  }
}

/** Renames a finished file. Windows refuses that while a player has the older one open, which must not cost the work. */
export async function takeName(finished: string, final: string): Promise<void> {
  let failure: unknown;
  for (const pause of [0, ...PAUSES]) {
    if (pause > 0) await sleep(pause);
    try {
      return await rename(finished, final);
    } catch (error) {
      failure = error;
    }
  }
  const cause = `Cannot replace ${final} (${errorCode(failure) || messageOf(failure)}): another program may have it open.`;
  const aside = freeNameBeside(final);
  try {
    // A copy serves where it is the new file that is held open.
    await rename(finished, aside).catch(() => copyFile(finished, aside, constants.COPYFILE_EXCL));
  } catch {
    throw new KeptAside(finished, `${cause} The new file is whole, as ${finished}. Rename it before the next run.`);
  }
  await rm(finished, { force: true }).catch(() => {});
  throw new KeptAside(aside, `${cause} The new file is whole, and is kept as ${aside}.`);
}

/** demo-2.mp4 for demo.mp4, or the first higher number that is free. */
function freeNameBeside(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let number = 2; ; number++) {
    const candidate = join(dir, `${name}-${number}${ext}`);
    if (!existsSync(candidate)) return candidate;
  }
}
