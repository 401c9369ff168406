import { messageOf } from "../src/support/errors.ts";
import { buildBrowser } from "./build/browser.ts";
import { buildBundle } from "./build/bundle.ts";
import { buildCodeCache } from "./build/code-cache.ts";
import { buildKernels } from "./build/kernels.ts";
import { buildLabelFont } from "./build/label-font.ts";
import { buildLicenses } from "./build/licenses.ts";
import { buildMath } from "./build/math.ts";
import { buildModuleList } from "./build/module-list.ts";
import { buildMusic } from "./build/music.ts";
import { buildPages } from "./build/pages.ts";
import { buildTypes } from "./build/types.ts";

try {
  await buildMath();
  await buildKernels();
  await buildLabelFont();
  buildModuleList();
  await buildBundle();
  await buildPages();
  await buildBrowser();
  buildLicenses();
  buildMusic();
  buildCodeCache();
  if (process.argv.includes("--types")) buildTypes();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
