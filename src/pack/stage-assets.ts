import { basename, normalize, parse, resolve, sep } from "node:path";
import { readingFault } from "../rkt/check/files.ts";
import type { Demo } from "../rkt/demo/demo.ts";
import { filesOf, mapFiles, type Setup } from "../settings/setup.ts";
import { TaplineError } from "../support/errors.ts";
import { DATA_FOLDER, DEMO_FOLDER } from "./layout.ts";
import { stageOutsideShaders } from "./stage-shaders.ts";
import type { Staging } from "./staging.ts";

/**
 * Copies the files that the scenes name or that their modules have read. Those inside the demo's folder keep their
 * paths; the scenes that it gives name the others in their new place.
 */
export function stageAssets(demo: Demo, read: ReadonlySet<string>, staging: Staging): Map<number, Setup> {
  const named = new Set([...demo.scenes.values()].flatMap(filesOf));
  const moved = stageOutsideShaders([...demo.scenes.values()], demo.folder, staging);
  for (const path of new Set([...named, ...read])) {
    const source = resolve(demo.folder, path);
    // It belongs to an idle setting, or its module can do without it.
    if (readingFault(source, "file")) continue;
    const parts = normalize(path).split(sep);
    if (parse(path).root === "" && parts[0] !== "..") {
      staging.copy(source, [DEMO_FOLDER, ...parts].join("/"));
    } else if (moved.has(path)) {
      // It has been copied with its shader.
    } else if (named.has(path)) {
      const name = `${DATA_FOLDER}/assets/${moved.size + 1}/${basename(source)}`;
      staging.copy(source, name);
      moved.set(path, `../${name}`);
    } else {
      throw new TaplineError(
        `Cannot pack ${source}: a module reads it from outside the demo's folder, and no setting names it. ` +
          "Move it into the folder, or declare it with param.file.",
      );
    }
  }
  return new Map([...demo.scenes].map(([slot, setup]) => [slot, mapFiles(setup, (path) => moved.get(path) ?? path)]));
}
