import { builtinModules } from "../../modules/index.gen.ts";
import type { AuthorModules } from "../authors/author-modules.ts";
import type { DemoFile } from "../rkt/demo/demo-file.ts";
import { createCatalog } from "../settings/catalog.ts";
import type { Catalog } from "../settings/param-types.ts";

/** The modules that a demo can name. A broken one among the author's is an InputError. */
export async function loadCatalog(file?: DemoFile): Promise<Catalog> {
  if (!file?.moduleFolders.length) return catalogWith();
  const { AuthorModules } = await import("../authors/author-modules.ts");
  return catalogWith(await AuthorModules.of(file.moduleFolders));
}

/** The built-in modules and the author's, which shadow them. */
export function catalogWith(authors?: AuthorModules): Catalog {
  return createCatalog([...builtinModules, ...(authors?.modules ?? []).map(({ module }) => module)]);
}
