import { type Lineage, lineageOf, type Records, RKT_PATH } from "../../settings/lineage.ts";
import type { Setup } from "../../settings/setup.ts";
import { isReal, type ModuleNode, mapTree } from "./module-tree.ts";

/** Gives a module its lineage. `inherited` is the one that it would have with no record. */
export type LineageChoice = (node: ModuleNode, inherited: Lineage) => Lineage;

/** A scene's settings with the fewest records that give each module its chosen lineage. */
export function recordLineages(root: ModuleNode, choose: LineageChoice): Setup {
  const chosen = new Map<ModuleNode | undefined, { path: string; lineage: Lineage; setup: Setup }>();
  return mapTree(root, (node) => {
    const { setup, name, path, parent } = node;
    if (!isReal(node)) return setup;
    const inherited = lineageOf({}, name, path, chosen.get(parent));
    const lineage = choose(node, inherited);
    chosen.set(node, { path, lineage, setup });
    const placeOf = (whole: string): string => whole.slice(RKT_PATH.length, -name.length - 1);
    const keysFrom = lineage.keys === inherited.keys ? undefined : placeOf(lineage.keys);
    const seed = keysFrom === undefined ? inherited.seed : lineage.keys;
    const records: Records = { keysFrom, seedFrom: lineage.seed === seed ? undefined : placeOf(lineage.seed) };
    return records.keysFrom === setup.keysFrom && records.seedFrom === setup.seedFrom
      ? setup
      : { ...setup, ...records };
  });
}

/** A lineage for a new module: the given one, or if another module has taken that with it, the same with a number. */
export function freeLineage(lineage: Lineage, name: string, taken: Set<string>): Lineage {
  const place = lineage.keys.slice(0, -name.length - 1);
  let { keys } = lineage;
  for (let number = 2; taken.has(keys); number++) keys = `${place}-${number}/${name}`;
  taken.add(keys);
  return keys === lineage.keys ? lineage : { keys, seed: keys };
}
