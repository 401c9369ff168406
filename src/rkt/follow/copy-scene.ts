import type { Track } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import type { Setup } from "../../settings/setup.ts";
import { trackNameOf } from "../track-name.ts";
import { ModuleTracks, pathOfTrack } from "./module-tracks.ts";
import { isReal, nodesIn, treeOf } from "./module-tree.ts";
import { recordLineages } from "./record-lineages.ts";

/** A scene's settings with no record, as a copy of it starts. */
export function withoutRecords(scene: Setup): Setup {
  return recordLineages(treeOf(0, scene), (_, inherited) => inherited);
}

/** Each track of a scene, with the name that it has in a copy of that scene. */
export function tracksOfCopy(
  tracks: TrackSet,
  original: readonly [slot: number, scene: Setup],
  copy: readonly [slot: number, scene: Setup],
): [from: Track, to: string][] {
  const owned = new ModuleTracks(tracks);
  const copies = nodesIn([treeOf(...copy)]);
  return nodesIn([treeOf(...original)]).flatMap((node, index) => {
    const twin = copies[index];
    if (!twin || !isReal(node)) return [];
    return owned.of(node).map((track): [Track, string] => {
      return [track, trackNameOf(twin.lineage.keys + pathOfTrack(track.name).slice(node.lineage.keys.length))];
    });
  });
}
