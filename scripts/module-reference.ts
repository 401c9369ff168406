// Writes docs/modules.md and its pictures from the modules' declarations.
import { builtinModules } from "../modules/index.gen.ts";
import { openOfflineShow } from "../src/cli/offline-show.ts";
import { loadModule } from "../src/session/production.ts";
import { createCatalog } from "../src/settings/catalog.ts";
import { packagePath } from "../src/support/package-path.ts";
import { writeIfChanged } from "../src/support/write-if-changed.ts";
import { encodeJpeg } from "./docs/jpeg.ts";
import { moduleReference } from "./docs/module-reference-text.ts";

const SIZE = { width: 480, height: 270 };
const SECONDS = 4;
/** The module has nothing to show without a file. */
const SHADER = `shader(file=${JSON.stringify(packagePath("templates", "init", "shaders", "rings.glsl"))})`;

writeIfChanged(packagePath("docs", "modules.md"), moduleReference(createCatalog(builtinModules)));
for (const { name, example } of builtinModules) {
  // Drawn large and scaled down, as a viewer would see a full frame from afar.
  const large = { width: 2 * SIZE.width, height: 2 * SIZE.height };
  const { draw } = await openOfflineShow(
    await loadModule(name === "shader" ? SHADER : (example ?? name), {}),
    large,
    1,
  );
  writeIfChanged(packagePath("docs", "pictures", `${name}.jpg`), await encodeJpeg(await draw(SECONDS), SIZE));
}
