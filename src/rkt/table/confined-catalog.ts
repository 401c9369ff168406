import type { Catalog } from "../../settings/param-types.ts";
import { filesOf, type Setup, setupsIn } from "../../settings/setup.ts";
import { confineFiles } from "./confine-files.ts";

/**
 * A catalog for a client's settings, which reads no file outside the demo's folder. What the author named by hand in
 * `scenes` may be anywhere.
 */
export function confinedCatalog(catalog: Catalog, folder: string, scenes: Iterable<Setup>): Required<Catalog> {
  const setups = [...scenes];
  const named = new Set(setups.flatMap(filesOf));
  const readers = setups.flatMap(setupsIn).filter(({ schema }) => schema.withFile);
  const running = new Set(readers.map(({ settings }) => settings.file));
  return {
    noun: catalog.noun,
    find: (name) => catalog.find(name),
    all: () => catalog.all(),
    checkFile(file, reader) {
      const isAuthors = named.has(file) || (reader !== undefined && running.has(reader));
      if (!isAuthors) confineFiles([file], folder);
    },
  };
}
