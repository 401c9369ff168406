import type { Catalog, Schema } from "./param-types.ts";

/** A catalog of schemas. Of two with one name, the later wins. */
export function createCatalog(schemas: Iterable<Schema>, noun = "module"): Catalog {
  const byName = new Map([...schemas].map((schema) => [schema.name.toLowerCase(), schema]));
  const sorted = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  return { noun, find: (name) => byName.get(name.toLowerCase()), all: () => sorted };
}
