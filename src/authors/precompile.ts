import { relative, resolve, sep } from "node:path";
import { AuthorModules } from "./author-modules.ts";
import { formatBundle } from "./bundle.ts";

/**
 * A folder's modules as self-contained .js files, by name. A folder of these gives the same pixels as the sources, and
 * loads without esbuild or AssemblyScript. It writes nothing; a broken module is an InputError.
 */
export async function precompileModules(folder: string): Promise<Map<string, string>> {
  const { modules } = await AuthorModules.of([resolve(folder)]);
  const files = new Map<string, string>();
  for (const { file, bundle } of modules) {
    let stem = relative(folder, file)
      .replaceAll(sep, "-")
      .replace(/\.[jt]s$/i, "");
    while (files.has(`${stem}.js`)) stem += "_";
    files.set(`${stem}.js`, formatBundle(bundle));
  }
  return files;
}
