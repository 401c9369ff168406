import { builtinModules } from "../../modules/index.gen.ts";
import type { AuthorModules } from "../authors/author-modules.ts";
import type { DemoFile } from "../rkt/demo/demo-file.ts";
import { createCatalog } from "../settings/catalog.ts";
import type { Catalog } from "../settings/param-types.ts";
import { FolderShaders } from "../shader/node/folder-shaders.ts";

/** The modules that a demo can name. A broken one among the author's is an InputError. */
export async function loadCatalog(file?: DemoFile): Promise<Catalog> {
  if (!file?.moduleFolders.length) return catalogWith(undefined, file?.folder);
  const { AuthorModules } = await import("../authors/author-modules.ts");
  return catalogWith(await AuthorModules.of(file.moduleFolders), file.folder);
}

/** The built-in modules and the author's, which shadow them. Shaders are read from `folder`. */
export function catalogWith(authors?: AuthorModules, folder = process.cwd()): Catalog {
  return createCatalog([
    ...builtinModules,
    FolderShaders.of(folder).module,
    ...(authors?.modules ?? []).map(({ module }) => module),
  ]);
}
