import { realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { belongsToBase, watchPaths } from "../../rkt/tracks/load-tracks.ts";
import { isInside } from "../../support/is-inside.ts";
import { isSequence, numberIn } from "../../support/picture-sequence.ts";
import type { Place } from "./place-watcher.ts";

const NOT_A_SOURCE = /(^|[/\\])(\.|node_modules)|\.gen\.ts$/;

export function filePlaces(files: readonly string[], onChange: () => void): Place[] {
  return files.flatMap(withTarget).map((path) => {
    if (!isSequence(path)) return { key: path, path, matters: () => false, onChange };
    return { key: path, path: dirname(path), matters: (found) => numberIn(path, found) !== undefined, onChange };
  });
}

/** The folders of modules, and the sources that they import from elsewhere. */
export function modulePlaces(folders: readonly string[], sources: readonly string[], onChange: () => void): Place[] {
  const imported = sources.flatMap(withTarget).filter((path) => {
    return !path.includes("node_modules") && !folders.some((folder) => isInside(path, folder));
  });
  return [
    ...filePlaces(imported, onChange),
    ...folders.map((path) => {
      const matters = (found: string): boolean => !NOT_A_SOURCE.test(relative(path, found));
      return { key: `modules ${path}`, path, matters, onChange };
    }),
  ];
}

export function trackPlaces(base: string, onChange: () => void): Place[] {
  const matters = (path: string): boolean => belongsToBase(base, path) || belongsToBase(base, join(path, "any.track"));
  return watchPaths(base).map((path) => ({ key: `${base} ${path}`, path, matters, onChange }));
}

/** A file and where its links lead: watched only through a link, a save soon after a rename can go unseen. */
function withTarget(path: string): string[] {
  try {
    return [path, realpathSync(path)];
  } catch {
    return [path];
  }
}
