import { statSync } from "node:fs";
import { folderAssets } from "../assets/folder-assets.ts";
import { AssetUse } from "../pack/asset-use.ts";
import { packRelease } from "../pack/pack-release.ts";
import { platformName } from "../pack/read-me.ts";
import { findRuntime } from "../pack/runtime.ts";
import { spawningPrefixes } from "../rkt/check/spawned.ts";
import { counted } from "../support/counted.ts";
import { InputError, TaplineError } from "../support/errors.ts";
import { inspectDemo } from "./check/inspect-demo.ts";
import { printFinding } from "./check/print-inspection.ts";
import { interruptionSignal } from "./interruption.ts";
import type { DrawingOptions } from "./options.ts";
import { parseSize } from "./output-settings.ts";
import { report } from "./report.ts";

export interface PackOptions extends DrawingOptions {
  readonly out: string;
  readonly size?: string;
  readonly maxSize?: string;
}

export async function pack(path: string, options: PackOptions): Promise<void> {
  const { out } = options;
  if (!/\.zip$/i.test(out)) throw new InputError(`--out ${out}: a release is a zip file. End the name in .zip.`);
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
  if (spawningPrefixes(sequencer).length > 0) use.assumeEveryLibrary();

  const release = { ...production, use, drawing, tracks: sequencer.tracks, length: sequencer.end ?? 0 };
  const launcher = await packRelease({ release, out, report, runtime: findRuntime(), signal: interruptionSignal() });
  console.log(
    `Wrote ${out} (${(statSync(out).size / 1e6).toFixed(1)} MB) for ${platformName()}. It starts with ${launcher}.`,
  );
}
