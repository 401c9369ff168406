import type { Track } from "../../../rocket/track.ts";
import type { TrackSet } from "../../../rocket/track-set.ts";
import { RKT_PATH } from "../../settings/lineage.ts";
import type { ModuleNode } from "./module-tree.ts";

/** The path that a track's name was made from. */
export function pathOfTrack(name: string): string {
  return RKT_PATH + name.replace(":", "/");
}

/** Finds the tracks of modules, whether or not their taps are in use. */
export class ModuleTracks {
  private readonly byOwner = new Map<string, Track[]>();

  constructor(private readonly tracks: TrackSet) {
    for (const track of tracks) {
      const owner = pathOfTrack(track.name).replace(/\/[^/]*$/, "");
      this.byOwner.set(owner, [...(this.byOwner.get(owner) ?? []), track]);
    }
  }

  /** A module's own tracks, and those of the children that it makes as it plays. */
  of({ lineage, setup }: ModuleNode): Track[] {
    const own = this.byOwner.get(lineage.keys) ?? [];
    if (!Object.values(setup.params).some(({ kind }) => kind === "setups")) return own;
    const declared = Object.entries(setup.params).filter(([, { kind }]) => kind === "module" || kind === "modules");
    return [...this.tracks].filter(({ name }) => {
      const path = pathOfTrack(name);
      return (
        path.startsWith(`${lineage.keys}/`) && !declared.some(([key]) => path.startsWith(`${lineage.keys}/${key}/`))
      );
    });
  }

  /** How many keys a module and those within it have. */
  keysWithin(node: ModuleNode): number {
    const own = this.of(node).reduce((sum, track) => sum + track.size, 0);
    return node.children.reduce((sum, child) => sum + (child.isPattern ? 0 : this.keysWithin(child)), own);
  }
}
