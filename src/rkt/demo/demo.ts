import { basename, extname } from "node:path";
import type { Catalog } from "../../settings/param-types.ts";
import { resolveEntries } from "../../settings/resolve.ts";
import type { Setup } from "../../settings/setup.ts";
import { type Entry, SettingsError, text } from "../../settings/syntax.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { resolveScene } from "../resolve-scene.ts";
import { RKT_PATH, type RktSettings, rktSchema } from "../rkt-settings.ts";
import { type DemoFile, describeCutOff, type Written } from "./demo-file.ts";
import { readRktSettings } from "./read-rkt-settings.ts";

export { resolveScene };

/** A sequence of scenes with its settings, from a demo file or from `--module=rkt,...`. */
export interface Demo {
  readonly file: DemoFile | undefined;
  /** Where relative paths start. */
  readonly folder: string;
  /** The sequencer's settings as they were given. Its `scenes` are not the table: see below. */
  readonly setup: Setup;
  readonly settings: RktSettings;
  readonly scenes: ReadonlyMap<number, Setup>;
}

export function titleOf({ title, path, folder }: DemoFile): string {
  const name = basename(path, extname(path));
  return title ?? (name === "demo" ? basename(folder) : name);
}

/** Takes a fault of the file, which is then read as if the setting or scene on that line were absent. */
export type FaultHandler = (line: number, problem: string) => void;

/** Resolves a demo file. `overrides` replace its settings; errors in the file name their line. */
export function demoFromFile(
  file: DemoFile,
  catalog: Catalog,
  overrides: readonly Entry[],
  onFault: FaultHandler = (line, problem) => {
    throw new InputError(`${file.path}:${line}: ${problem}`);
  },
): Demo {
  const own = [...file.settings].flatMap(([key, written]) => {
    const entry = { key, value: text(written.text) };
    return atLine(written, onFault, () => resolveEntries(rktSchema, [entry, NO_SCENES], catalog, "")) ? [entry] : [];
  });
  const demo = demoFromEntries([NO_SCENES, ...own], catalog, overrides, file.folder);
  const replacesScenes = overrides.some(({ key }) => key?.toLowerCase() === "scenes");
  return { ...demo, file, scenes: replacesScenes ? demo.scenes : resolveScenes(file, catalog, onFault) };
}

/** Resolves the entries of `rkt(...)`. */
export function demoFromEntries(
  entries: readonly Entry[],
  catalog: Catalog,
  overrides: readonly Entry[],
  folder: string,
): Demo {
  const latest = new Map(overrides.map((entry) => [entry.key?.toLowerCase(), entry]));
  const merged = [...entries.filter(({ key }) => !latest.has(key?.toLowerCase())), ...latest.values()];
  const setup = resolveEntries(rktSchema, merged, catalog, RKT_PATH);
  const scenes = new Map((setup.settings.scenes as readonly Setup[]).entries());
  return { file: undefined, folder, setup, settings: readRktSettings(setup, folder), scenes };
}

const NO_SCENES: Entry = { key: "scenes", value: { kind: "list", items: [] } };

function resolveScenes(file: DemoFile, catalog: Catalog, onFault: FaultHandler): Map<number, Setup> {
  const scenes = new Map<number, Setup>();
  const labels = new Map<string | undefined, number>();
  for (const [slot, written] of file.scenes) {
    const setup = atLine(written, onFault, () => resolveScene(written.text, slot, catalog));
    if (!setup) continue;
    if (setup.label !== undefined && labels.has(setup.label)) {
      onFault(written.line, `scene ${labels.get(setup.label)} has the label ${quoted(setup.label)} too. Rename one.`);
      continue;
    }
    labels.set(setup.label, slot);
    scenes.set(slot, setup);
  }
  return scenes;
}

function atLine({ line, cutOff }: Written, onFault: FaultHandler, resolve: () => Setup): Setup | undefined {
  try {
    return resolve();
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    const isCutShort = cutOff !== undefined && /found the end|^"" is not/.test(error.problem);
    const problem = isCutShort ? describeCutOff(cutOff) : error.problem;
    onFault(line, `${error.path.replace(/^\/(?=\w+$)/, "")}: ${problem}`);
    return undefined;
  }
}
