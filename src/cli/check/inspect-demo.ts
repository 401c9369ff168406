import { relative } from "node:path";
import { RocketFileError } from "../../../rocket/rocket-file-error.ts";
import { TrackSet } from "../../../rocket/track-set.ts";
import { folderAssets } from "../../assets/folder-assets.ts";
import type { Assets } from "../../module/assets.ts";
import { Stage } from "../../module/stage.ts";
import { createRenderer } from "../../render/create-renderer.ts";
import { checkClips } from "../../rkt/check/clips.ts";
import { checkAssets, readingFault } from "../../rkt/check/files.ts";
import { Findings, lineOfSetting } from "../../rkt/check/findings.ts";
import { findOtherKeys } from "../../rkt/check/other-keys.ts";
import { checkRefs } from "../../rkt/check/refs.ts";
import { checkStrayTracks } from "../../rkt/check/stray-tracks.ts";
import { checkTimeline } from "../../rkt/check/timeline.ts";
import { drawTrialFrames } from "../../rkt/check/trial-frames.ts";
import { type Demo, demoFromFile, titleOf } from "../../rkt/demo/demo.ts";
import { doubtsOf } from "../../rkt/demo/demo-doubts.ts";
import { type DemoFile, readDemoFile } from "../../rkt/demo/demo-file.ts";
import { followUnrecorded } from "../../rkt/follow/follow-unrecorded.ts";
import type { Sequencer } from "../../rkt/sequencer.ts";
import { loadTracks } from "../../rkt/tracks/load-tracks.ts";
import { catalogWith } from "../../session/load-catalog.ts";
import { sequence } from "../../session/open-show.ts";
import { type DemoProduction, OFFLINE, seedOf, toEntry } from "../../session/production.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { TaplineError } from "../../support/errors.ts";
import { printTime } from "../../support/print-time.ts";
import { quoteForShell } from "../command-line.ts";
import type { DrawingOptions } from "../options.ts";

/** Music that stops this little before the end is taken to be meant so. */
const SILENCE_SECONDS = 2;

export interface Inspection {
  readonly file: DemoFile;
  /** Without the settings and scenes that were refused. */
  readonly production: DemoProduction;
  readonly sequencer: Sequencer;
  readonly hasTracks: boolean;
  readonly findings: Findings;
}

/**
 * Finds a demo's faults, opening no socket and writing no file. It throws only where the demo file or a flag cannot
 * be read at all.
 */
export async function inspectDemo(
  path: string,
  options: DrawingOptions,
  openAssets: (folder: string) => Assets = folderAssets,
): Promise<Inspection> {
  const file = readDemoFile(path);
  const findings = new Findings();
  const overrides = [...OFFLINE, ...(options.set ?? [])].map(toEntry);
  const catalog = await openModules(file, findings);
  const written = demoFromFile(file, catalog, overrides, (line, problem) => findings.error(line, problem));
  const demo = await followUnrecorded(written, catalog, (message) => findings.warn(undefined, message));
  for (const { line, message } of doubtsOf(demo)) findings.warn(line, message);
  const production = { demo, catalog, title: titleOf(file), seed: seedOf(options, file.seed) };
  const tracks = await openTracks(demo, findings);
  const stage = new Stage({
    ...{ catalog, seed: production.seed, renderer: createRenderer(1), checkpointBytes: 0 },
    assets: openAssets(demo.folder),
    report: (note) => findings.warn(undefined, note),
  });
  const sequencer = sequence(production, stage, tracks ?? new TrackSet());

  checkAssets(demo, sequencer, findings);
  await drawTrialFrames(demo, sequencer, findings);
  await checkClips(demo, sequencer, findings);
  checkRefs(demo, sequencer, findings);
  if (tracks) {
    for (const message of await findOtherKeys(demo, tracks)) findings.warn(lineOfSetting(demo, "base"), message);
    checkTimeline(demo, sequencer, findings);
    checkStrayTracks(demo, sequencer, (from, to) => renameCommand(demo, from, to), findings);
  }
  await checkMusic(demo, sequencer.end, findings);
  return { file, production, sequencer, hasTracks: tracks !== undefined, findings };
}

async function openModules(file: DemoFile, findings: Findings): Promise<Catalog> {
  const moduleFolders = file.moduleFolders.filter((folder) => {
    const fault = readingFault(folder, "folder");
    if (fault) findings.error(file.modulesLine, `the module folder ${folder} ${fault}. Correct "modules".`);
    return !fault;
  });
  if (moduleFolders.length === 0) return catalogWith(undefined, file.folder);
  const authors = new (await import("../../authors/author-modules.ts")).AuthorModules();
  await authors.load(moduleFolders);
  for (const problem of authors.problems) findings.error(file.modulesLine, problem);
  return catalogWith(authors, file.folder);
}

async function openTracks(demo: Demo, findings: Findings): Promise<TrackSet | undefined> {
  const line = lineOfSetting(demo, "base");
  try {
    const { tracks, found, lookedAt } = await loadTracks(demo.settings.base, (note) => findings.warn(line, note));
    if (found) return tracks;
    findings.error(line, `there are no tracks at ${lookedAt}. Correct "base", or export the tracks from the editor.`);
  } catch (error) {
    if (!(error instanceof RocketFileError)) throw error;
    findings.error(line, error.message);
  }
  return undefined;
}

async function checkMusic(demo: Demo, end: number | undefined, findings: Findings): Promise<void> {
  const { music } = demo.settings;
  if (!music) return;
  const line = lineOfSetting(demo, "music");
  try {
    const { duration } = await (await import("../../audio/decode-music.ts")).decodeMusic(music.path);
    const stop = Math.max(0, duration - music.offset);
    if (end === undefined || stop > end - SILENCE_SECONDS) return;
    findings.warn(
      line,
      `the music stops at ${printTime(stop)} and the demo at ${printTime(end)}. Check "bpm" and "rpb".`,
    );
  } catch (error) {
    if (!(error instanceof TaplineError)) throw error;
    findings.error(line, error.message);
  }
}

function renameCommand({ settings: { base } }: Demo, from: string, to: string): string {
  const near = relative(process.cwd(), base);
  // The last slash of a base such as "sync/" is part of its name.
  const source = /^(\.\.|-|$)/.test(near) || base.endsWith("/") ? base : near;
  return ["tapline", "tracks", "rename", source, from, to].map((word) => quoteForShell(word)).join(" ");
}
