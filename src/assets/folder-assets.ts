import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Assets } from "../module/assets.ts";
import { InputError, messageOf } from "../support/errors.ts";

/** Loads modules' files from the disk, with paths starting from a folder. */
export function folderAssets(folder: string): Assets {
  return {
    async read(path: string): Promise<Uint8Array> {
      try {
        return await readFile(resolve(folder, path));
      } catch (error) {
        throw new InputError(`cannot read ${resolve(folder, path)} (${messageOf(error)}). Check the path.`);
      }
    },
  };
}
