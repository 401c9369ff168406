import { relative, resolve } from "node:path";
import { printSetting, printSetup, printText } from "../../settings/print.ts";
import { mapFiles, type Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import type { Demo } from "../demo/demo.ts";
import { DEMO_FORMAT } from "../demo/demo-file.ts";
import { printSeed } from "../demo/seed.ts";
import { MAXIMUM_SCENES } from "../rkt-settings.ts";
import { spliceScene } from "./splice-scene.ts";
import { yamlScalar } from "./yaml-scalar.ts";

/** `rkt(...)` for a command line in the current folder. `none` stands in an empty slot, so that the rest keep theirs. */
export function printModuleSettings({ setup, folder }: Demo, scenes: ReadonlyMap<number, Setup>): string {
  const count = Math.max(-1, ...scenes.keys()) + 1;
  if (count > MAXIMUM_SCENES) {
    throw new InputError(
      `a command line holds scenes 0 to ${MAXIMUM_SCENES - 1}, not ${count - 1}. Use the demo file.`,
    );
  }
  const items = Array.from({ length: count }, (_, slot) => {
    const scene = scenes.get(slot);
    return scene ? printSetup(withPathsFrom(folder, scene)) : "none";
  });
  const { params, settings, given } = withPathsFrom(folder, setup);
  const base = fromHere(folder, String(settings.base));
  const entries = Object.entries(params)
    .filter(([key]) => given.has(key) && key !== "scenes" && key !== "base")
    .map(([key, param]) => `${key}=${printSetting(param, settings[key])}`);
  return `rkt(${[`scenes=[${items.join(", ")}]`, `base=${printText(base)}`, ...entries].join(", ")})`;
}

/** The text of a demo file in the demo's folder. */
export function printDemoFile(
  { setup, file, folder }: Demo,
  seed: number,
  scenes: ReadonlyMap<number, string>,
): string {
  const settings = Object.entries(setup.params)
    .filter(([key]) => setup.given.has(key) && key !== "scenes")
    .map(([key, param]) => {
      const value = setup.settings[key];
      return `${key}: ${yamlScalar(typeof value === "string" ? value : printSetting(param, value))}`;
    });
  const folders = (file?.moduleFolders ?? []).map((path) => yamlScalar(relative(folder, path) || ".", { flow: true }));
  if (folders.length > 0) settings.push(`modules: [${folders.join(", ")}]`);
  if (file?.title !== undefined) settings.unshift(`title: ${yamlScalar(file.title)}`);
  const lines = [...scenes].map(([slot, text]) => `  ${slot}: ${yamlScalar(text)}`);
  const source = [`format: ${DEMO_FORMAT}`, `seed: ${printSeed(seed)}`, ...settings, "scenes:", ...lines, ""].join(
    "\n",
  );
  const blocks = [...scenes].filter(([, text]) => text.includes("\n"));
  return blocks.reduce((spliced, [slot, text]) => spliceScene(spliced, slot, text), source);
}

function fromHere(folder: string, path: string): string {
  if (relative("", folder) === "") return path;
  // A base's last slash matters.
  return (relative("", resolve(folder, path)) || ".") + (/[/\\]$/.test(path) ? "/" : "");
}

function withPathsFrom(folder: string, setup: Setup): Setup {
  return mapFiles(setup, (path, param) => (path === param.default ? path : fromHere(folder, path)));
}
