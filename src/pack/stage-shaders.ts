import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { ownFilesOf, type Setup, setupsIn } from "../settings/setup.ts";
import { TaplineError } from "../support/errors.ts";
import { isInside } from "../support/is-inside.ts";
import { DATA_FOLDER } from "./layout.ts";
import type { Staging } from "./staging.ts";

/**
 * Copies each shader that reaches outside the demo's folder, with its files as they lie to each other, since it finds
 * them by its own path. Gives the new path of each such shader, and of the files that it names.
 */
export function stageOutsideShaders(scenes: readonly Setup[], folder: string, staging: Staging): Map<string, string> {
  const moved = new Map<string, string>();
  const shaders = scenes.flatMap(setupsIn).filter(({ schema }) => schema.files);
  for (const [index, files] of shaders.map(ownFilesOf).entries()) {
    const [own = "", ...named] = files;
    const paths = files.map((file) => resolve(folder, file));
    if (!files.some(isAbsolute) && paths.every((path) => isInside(path, folder))) continue;
    const absolute = isAbsolute(own) ? undefined : named.find(isAbsolute);
    if (absolute) throw new TaplineError(`Cannot pack: ${own} names ${absolute}. Give the path from ${own} instead.`);
    let root = dirname(paths[0] as string);
    while (root !== dirname(root) && !paths.every((path) => isInside(path, root))) root = dirname(root);
    for (const [at, path] of paths.entries()) {
      const name = `${DATA_FOLDER}/shaders/${index + 1}/${relative(root, path).replaceAll(sep, "/")}`;
      staging.copy(path, name);
      moved.set(files[at] as string, `../${name}`);
    }
  }
  return moved;
}
