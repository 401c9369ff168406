import { builtinModules } from "../../modules/index.gen.ts";
import type { DemoFile } from "../rkt/demo/demo-file.ts";
import { createCatalog } from "../settings/catalog.ts";
import type { Catalog } from "../settings/param-types.ts";

/** The modules that a demo can name. */
export async function loadCatalog(_file?: DemoFile): Promise<Catalog> {
  return createCatalog(builtinModules);
}
