import { build } from "esbuild";
import { packagePath } from "../../src/support/package-path.ts";
import { writeIfChanged } from "../../src/support/write-if-changed.ts";

const PAGES = {
  player: ["src/video/page/index.html", "src/video/page/player.ts", "src/video/page/player.css"],
  scenes: ["src/scenes/page/index.html", "src/scenes/page/main.tsx", "src/scenes/page/styles/styles.css"],
};

/** Bundles each web page with its libraries and fonts into dist/pages/, so that serving it needs nothing else. */
export async function buildPages(): Promise<void> {
  for (const [page, entryPoints] of Object.entries(PAGES)) {
    const { outputFiles } = await build({
      absWorkingDir: packagePath(),
      entryPoints,
      outdir: `dist/pages/${page}`,
      entryNames: "[name]",
      assetNames: "[name]",
      loader: { ".html": "copy", ".woff2": "file" },
      bundle: true,
      format: "esm",
      target: "es2022",
      write: false,
      logLevel: "warning",
    });
    for (const { path, contents } of outputFiles) writeIfChanged(path, contents);
  }
}
