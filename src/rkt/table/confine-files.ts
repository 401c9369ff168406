import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../support/errors.ts";
import { isInside } from "../../support/is-inside.ts";
import { quoted } from "../../support/nearest.ts";

/** Refuses files that lie outside a folder, by their path or through a symbolic link. */
export function confineFiles(files: readonly string[], folder: string): void {
  for (const file of files) {
    const path = resolve(folder, file);
    // The path is judged first, so that the disk is never asked about a place outside.
    const real = isInside(path, folder) ? realPathOf(path) : undefined;
    if (real !== undefined && isInside(real, realpathSync(folder))) continue;
    throw new InputError(
      `${quoted(file)} is outside the demo's folder. Copy it in, or name it in the demo file by hand.`,
    );
  }
}

/** Where a file is, or would be once it is made. Undefined for a link that leads nowhere. */
function realPathOf(path: string): string | undefined {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  } catch {
    return undefined;
  }
  const parent = dirname(path) === path ? undefined : realPathOf(dirname(path));
  return parent && join(parent, basename(path));
}
