import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { randomizeSetup } from "../../settings/randomize.ts";
import { nestedSetups, type Setup } from "../../settings/setup.ts";
import { SettingsError } from "../../settings/syntax.ts";
import { resolveScene } from "../demo/demo.ts";

/** A copy's settings. A label gets the first number that makes it new: intro-2, intro-3. */
export function copyOf(setup: Setup, scenes: Iterable<Pick<Setup, "label">>): string {
  const taken = new Set([...scenes].map(({ label }) => label));
  const stem = setup.label?.replace(/-\d+$/, "").slice(0, 190);
  let number = 2;
  while (taken.has(`${stem}-${number}`)) number++;
  return printSetup({ ...setup, label: stem === undefined ? undefined : `${stem}-${number}` });
}

/** The same module and label with settings chosen afresh. Texts, files and refs are the author's content, and stay. */
export function rerolled(setup: Setup, slot: number, catalog: Catalog, seed: number): string {
  let start = setup;
  try {
    start = resolveScene(printSetup(contentOf(setup)), slot, catalog);
  } catch (error) {
    // Some settings are valid only together; then only those not yet given are chosen.
    if (!(error instanceof SettingsError)) throw error;
  }
  return printSetup(randomizeSetup(start, catalog, seed));
}

function contentOf(setup: Setup): Setup {
  const settings = { ...setup.settings };
  const given = new Set([...setup.given].filter((key) => holdsContent(setup, key)));
  for (const key of given) {
    const kind = setup.params[key]?.kind;
    if (kind === "module") settings[key] = contentOf(settings[key] as Setup);
    if (kind === "modules") settings[key] = (settings[key] as readonly Setup[]).map(contentOf);
  }
  return { ...setup, settings, given };
}

function holdsContent(setup: Setup, key: string): boolean {
  const kind = setup.params[key]?.kind;
  if (kind === "text" || kind === "file" || kind === "setups") return true;
  const within = nestedSetups(setup).filter((nested) => nested.key === key);
  return within.some(({ setup: item }) => item.label || [...item.given].some((inner) => holdsContent(item, inner)));
}
