import { statSync } from "node:fs";
import { folderAssets } from "../assets/folder-assets.ts";
import type { Drawing } from "../browser/packed-demo.ts";
import { writeWholeFile } from "../export/pending-file.ts";
import { AssetUse } from "../pack/asset-use.ts";
import { packRelease } from "../pack/pack-release.ts";
import type { PageRelease } from "../pack/page/collect-demo.ts";
import { makePage } from "../pack/page/make-page.ts";
import { musicFileOf } from "../pack/page/pack-music.ts";
import { platformName } from "../pack/read-me.ts";
import { findRuntime } from "../pack/runtime.ts";
import { spawningPrefixes } from "../rkt/check/spawned.ts";
import { clipsOnShow } from "../rkt/clip-frames.ts";
import { shaderFilesOf } from "../shader/shader-files-of.ts";
import { counted } from "../support/counted.ts";
import { InputError, TaplineError } from "../support/errors.ts";
import { report } from "../support/report.ts";
import { inspectDemo } from "./check/inspect-demo.ts";
import { printFinding } from "./check/print-inspection.ts";
import { interruptionSignal } from "./interruption.ts";
import type { DrawingOptions } from "./options.ts";
import { parseSize } from "./output-settings.ts";

export interface PackOptions extends DrawingOptions {
  readonly out: string;
  readonly size?: string;
  readonly maxSize?: string;
}

export async function pack(path: string, options: PackOptions): Promise<void> {
  const { out } = options;
  const isPage = /\.html?$/i.test(out);
  if (!isPage && !/\.zip$/i.test(out)) {
    throw new InputError(`--out ${out}: a release is a zip file or a page. End the name in .zip or .html.`);
  }
  const drawing = {
    size: options.size === undefined ? undefined : parseSize(options.size),
    maxSize: options.maxSize === undefined ? undefined : parseSize(options.maxSize, "--max-size"),
  };
  const use = new AssetUse();
  const inspection = await inspectDemo(path, options, (folder) => use.watch(folderAssets(folder)));
  const { file, production, sequencer, findings } = inspection;
  for (const finding of findings.all) report(printFinding(file.path, finding));
  const errors = findings.count("error");
  if (errors > 0) throw new TaplineError(`Cannot pack: check finds ${counted(errors, "error")} in ${file.path}.`);
  if (isPage) {
    await packPage({ ...production, tracks: sequencer.tracks }, drawing, out);
    console.log(
      `Wrote ${out} (${Math.ceil(statSync(out).size / 1024)} KiB). Open it in a browser, or put it on any web server.`,
    );
    return;
  }
  if (spawningPrefixes(sequencer).length > 0) use.assumeEveryLibrary();
  use.runsShaders = [...production.demo.scenes.values()].flatMap(shaderFilesOf).length > 0;

  const clips = await clipsOnShow(sequencer);
  const release = { ...production, use, drawing, clips, tracks: sequencer.tracks, length: sequencer.end ?? 0 };
  const launcher = await packRelease({ release, out, report, runtime: findRuntime(), signal: interruptionSignal() });
  console.log(
    `Wrote ${out} (${(statSync(out).size / 1e6).toFixed(1)} MB) for ${platformName()}. It starts with ${launcher}.`,
  );
}

async function packPage(release: PageRelease, sizes: Pick<Drawing, "size" | "maxSize">, out: string): Promise<void> {
  const signal = interruptionSignal();
  const html = await makePage(release, {
    drawing: { ...sizes, adaptive: release.demo.settings.adaptive && !sizes.size },
    signal,
    encodeMusic: (path, music) => musicFileOf(path, music, report, signal),
  });
  signal.throwIfAborted();
  await writeWholeFile(out, html);
}
