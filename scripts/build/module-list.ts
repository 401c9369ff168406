import { existsSync, readdirSync } from "node:fs";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";

export function moduleFolders(): string[] {
  return readdirSync(packagePath("modules"))
    .filter((name) => existsSync(packagePath("modules", name, "index.ts")))
    .sort();
}

/** Lists the folders of modules/, so that adding a module means only adding a folder. */
export function buildModuleList(): void {
  const names = moduleFolders();
  const lines = [
    "// Generated from the folders beside this file. Do not edit.",
    ...names.map((name, index) => `import module${index} from "./${name}/index.ts";`),
    `export const builtinModules = [${names.map((_, index) => `module${index}`).join(", ")}];\n`,
  ];
  writeIfChanged(packagePath("modules", "index.gen.ts"), lines.join("\n"));
}
