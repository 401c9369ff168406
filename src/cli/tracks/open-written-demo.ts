import { type Demo, demoFromFile } from "../../rkt/demo/demo.ts";
import { readDemoFile } from "../../rkt/demo/demo-file.ts";
import { loadCatalog } from "../../session/load-catalog.ts";
import type { Catalog } from "../../settings/param-types.ts";

/** A demo exactly as its file has it, with no unrecorded move followed. */
export async function openWrittenDemo(given: string): Promise<{ demo: Demo; path: string; catalog: Catalog }> {
  const file = readDemoFile(given);
  const catalog = await loadCatalog(file);
  return { demo: demoFromFile(file, catalog, []), path: file.path, catalog };
}
