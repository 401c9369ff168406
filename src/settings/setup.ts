import type { Records } from "./lineage.ts";
import type { Param, Params, Schema } from "./param-types.ts";
import { isSignal, type Signal } from "./signal.ts";

export type Scalar = number | Signal;

/** Undefined leaves a tap to the module's own automation. */
export type Setting = Scalar | boolean | string | readonly Scalar[] | Setup | readonly Setup[] | undefined;

/** A module with all its settings resolved. It never changes. */
export interface Setup extends Records {
  readonly schema: Schema;
  readonly label: string | undefined;
  /** The module's own parameters, then those that its list gives every item. */
  readonly params: Params;
  readonly settings: Readonly<Record<string, Setting>>;
  /** The keys that were written; the rest have their defaults. */
  readonly given: ReadonlySet<string>;
}

export function isActive(param: Param, setup: Setup): boolean {
  return param.when?.(setup.settings) ?? true;
}

/** A list item's place in a path: `[N]`, or its label with whatever would split a path or a track name escaped. */
export function itemSegment(label: string | undefined, index: number): string {
  if (label === undefined) return `[${index}]`;
  return label.replace(/^[.[]|[/\\:#%\p{Cc}]/gu, (letter) => {
    return `%${letter.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  });
}

export interface NestedSetup {
  readonly key: string;
  readonly setup: Setup;
  /** From the owner's path, such as `layers/[1]/plato`. */
  readonly path: string;
}

/** The modules directly inside a setup, idle ones included. */
export function nestedSetups({ params, settings }: Setup): NestedSetup[] {
  return Object.entries(params).flatMap(([key, { kind }]) => {
    if (kind === "module") {
      const setup = settings[key] as Setup;
      return [{ key, setup, path: `${key}/${setup.schema.name}` }];
    }
    if (kind !== "modules" && kind !== "setups") return [];
    return (settings[key] as readonly Setup[]).map((setup, index) => ({
      key,
      setup,
      path: `${key}/${itemSegment(setup.label, index)}/${setup.schema.name}`,
    }));
  });
}

/** The files that a setup and all within it name, as they were written, and those that these name in turn. */
export function filesOf(setup: Setup): string[] {
  return setupsIn(setup).flatMap(ownFilesOf);
}

/** As `filesOf`, without the modules within it. */
export function ownFilesOf({ params, settings, schema }: Setup): string[] {
  const keys = Object.keys(params).filter((key) => params[key]?.kind === "file" && settings[key] !== "");
  return [...keys.map((key) => settings[key] as string), ...(schema.files ?? [])];
}

/** A setup and all within it, parents first. */
export function setupsIn(setup: Setup): Setup[] {
  return [setup, ...nestedSetups(setup).flatMap((nested) => setupsIn(nested.setup))];
}

/** A setup whose files, and those of all within it, have other paths. Each setting that changes counts as given. */
export function mapFiles(setup: Setup, newPath: (path: string, param: Param) => string): Setup {
  const changes = Object.entries(setup.params).flatMap(([key, param]): [string, Setting][] => {
    const setting = setup.settings[key];
    if (param.kind === "file") {
      const path = setting === "" ? "" : newPath(setting as string, param);
      return path === setting ? [] : [[key, path]];
    }
    if (param.kind !== "module" && param.kind !== "modules" && param.kind !== "setups") return [];
    const before = [setting].flat() as Setup[];
    const after = before.map((inner) => mapFiles(inner, newPath));
    if (after.every((inner, index) => inner === before[index])) return [];
    return [[key, param.kind === "module" ? after[0] : after]];
  });
  if (changes.length === 0) return setup;
  const given = new Set([...setup.given, ...changes.map(([key]) => key)]);
  return { ...setup, given, settings: { ...setup.settings, ...Object.fromEntries(changes) } };
}

/** Whether a `level` signal drives any tap within a setup, or a module there hears the music. */
export function usesMusic(setup: Setup): boolean {
  const listens = (value: unknown): boolean => {
    if (Array.isArray(value)) return value.some(listens);
    return isSignal(value) && ("terms" in value ? listens(value.terms) : value.signal === "level");
  };
  if (setup.schema.hearsMusic?.(setup)) return true;
  return Object.values(setup.settings).some(listens) || nestedSetups(setup).some((nested) => usesMusic(nested.setup));
}
