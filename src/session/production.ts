import type { Music } from "../export/soundtrack.ts";
import { type Demo, demoFromEntries, demoFromFile, titleOf } from "../rkt/demo/demo.ts";
import { doubtsOf } from "../rkt/demo/demo-doubts.ts";
import type { DemoFile } from "../rkt/demo/demo-file.ts";
import { DEFAULT_SEED, parseSeed } from "../rkt/demo/seed.ts";
import type { WrittenFiles } from "../rkt/lock/writer-lock.ts";
import { doubtsAbout } from "../settings/doubts.ts";
import type { Catalog } from "../settings/param-types.ts";
import { asCall } from "../settings/parse.ts";
import { resolveSettings } from "../settings/resolve.ts";
import type { Setup } from "../settings/setup.ts";
import { type Entry, text } from "../settings/syntax.ts";
import { InputError } from "../support/errors.ts";
import { quoted } from "../support/nearest.ts";
import { report, reportOnce } from "../support/report.ts";
import { loadCatalog } from "./load-catalog.ts";

/** What the command line asked to see, resolved: a demo, or one module on its own. */
export type Production = DemoProduction | ModuleProduction;

/** The flags that replace what a demo says. */
export interface DemoFlags {
  readonly title?: string;
  readonly seed?: string;
  readonly set?: readonly string[];
}

interface Common {
  readonly title: string;
  readonly seed: number;
  readonly catalog: Catalog;
}

export interface DemoProduction extends Common {
  readonly demo: Demo;
  /** They hold for every later reading of its file too. */
  readonly flags?: DemoFlags;
}

export interface ModuleProduction extends Common {
  readonly demo?: undefined;
  readonly setup: Setup;
}

export const DEFAULT_MODULE = "rtv";

/** The module's settings, or the sequencer's. */
export function setupOf(production: Production): Setup {
  return production.demo ? production.demo.setup : production.setup;
}

/** The settings of a replay, which `--set` can still change. */
export const OFFLINE: readonly string[] = ["connect=off", "listen=off"];

/** `forced` are settings as for `--set` that replace the file's, and that the user's `--set` replaces in turn. */
export async function loadDemo(
  path: string,
  options: DemoFlags,
  forced: readonly string[] = [],
): Promise<DemoProduction> {
  const file = (await import("../rkt/demo/demo-file.ts")).readDemoFile(path);
  const production = produceDemo(file, await loadCatalog(file), options, forced);
  const { followUnrecorded } = await import("../rkt/follow/follow-unrecorded.ts");
  return { ...production, demo: await followUnrecorded(production.demo, production.catalog, report) };
}

export function produceDemo(
  file: DemoFile,
  catalog: Catalog,
  options: DemoFlags = {},
  forced: readonly string[] = [],
): DemoProduction {
  const flags = flagsOf(options, forced);
  const demo = demoFromFile(file, catalog, flags.set.map(toEntry));
  reportDoubts(demo);
  return { demo, flags, catalog, title: options.title ?? titleOf(file), seed: seedOf(options, file.seed) };
}

/** `rkt` with its settings is a demo with no file. */
export async function loadModule(
  settings: string,
  options: DemoFlags,
  forced: readonly string[] = [],
): Promise<Production> {
  const catalog = await loadCatalog();
  const common = { catalog, title: options.title ?? "tapline", seed: seedOf(options) };
  const call = asCall(text(settings), "/module");
  if (call.name.toLowerCase() === "rkt") {
    const flags = flagsOf(options, forced);
    const demo = demoFromEntries(call.entries, catalog, flags.set.map(toEntry), process.cwd());
    reportDoubts(demo);
    return { ...common, demo, flags };
  }
  if (options.set) throw new InputError("--set changes the settings of rkt. Give this module's settings in --module.");
  const setup = resolveSettings(call, catalog, "/module");
  for (const doubt of doubtsAbout(setup, `/module/${setup.schema.name}`)) warn(doubt);
  return { ...common, setup };
}

function flagsOf({ title, seed, set = [] }: DemoFlags, forced: readonly string[]): DemoFlags & { set: string[] } {
  return { title, seed, set: [...forced, ...set] };
}

/** A demo is produced again whenever its file is saved. */
const warn = reportOnce();

function reportDoubts(demo: Demo): void {
  for (const { line, message } of doubtsOf(demo)) warn(line ? `${demo.file?.path}:${line}: ${message}` : message);
}

/** The files that editing a demo may change. */
export function writtenFiles({ file, settings }: Pick<Demo, "file" | "settings">): WrittenFiles {
  return { demo: file?.path, tracks: [settings.base, settings.document] };
}

/** The music of a video of it. */
export function soundtrackOf({ demo }: Production): Music | undefined {
  return demo?.settings.music && { ...demo.settings.music, tempo: demo.settings.tempo };
}

export function seedOf({ seed }: DemoFlags, fallback = DEFAULT_SEED): number {
  return seed === undefined ? fallback : parseSeed(seed, "--seed");
}

/** One `--set`. */
export function toEntry(assignment: string): Entry {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw new InputError(`--set ${quoted(assignment)}: write KEY=VALUE, such as --set bpm=140.`);
  return { key: assignment.slice(0, equals).trim(), value: text(assignment.slice(equals + 1)) };
}
