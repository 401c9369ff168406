import type { TrackSet } from "../../../rocket/track-set.ts";
import type { Setup } from "../../settings/setup.ts";
import { trackNameOf } from "../track-name.ts";
import { ModuleTracks, pathOfTrack } from "./module-tracks.ts";
import { isReal, nodesIn, type Scenes, treesOf } from "./module-tree.ts";
import { recordLineages } from "./record-lineages.ts";

/** The path that each lineage's tracks are to be named by: that of the first module that has it. */
function homesOf(scenes: Scenes): Map<string, string> {
  return new Map(
    nodesIn(treesOf(scenes))
      .filter(isReal)
      .reverse()
      .map(({ lineage, path }) => [lineage.keys, path]),
  );
}

/** The scenes once their tracks are named by their paths. Each module keeps its seed, unless `reseed`. */
export function tidyScenes(scenes: Scenes, reseed: boolean): Map<number, Setup> {
  const homes = homesOf(scenes);
  const tidied = treesOf(scenes).map((root): [number, Setup] => [
    root.slot,
    recordLineages(root, ({ lineage, path }) => {
      const keys = homes.get(lineage.keys) ?? path;
      return { keys, seed: reseed ? keys : lineage.seed };
    }),
  ]);
  return new Map(tidied);
}

/** The new name of each track that tidying renames. */
export function tidyNames(scenes: Scenes, tracks: TrackSet): Map<string, string> {
  const [homes, owned] = [homesOf(scenes), new ModuleTracks(tracks)];
  const names = new Map<string, string>();
  for (const node of nodesIn(treesOf(scenes)).filter(isReal)) {
    const { keys } = node.lineage;
    if (homes.get(keys) !== node.path || keys === node.path) continue;
    for (const { name } of owned.of(node))
      names.set(name, trackNameOf(node.path + pathOfTrack(name).slice(keys.length)));
  }
  return names;
}
