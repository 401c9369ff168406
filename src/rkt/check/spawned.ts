import type { Context } from "../../module/context.ts";
import type { Sequencer } from "../sequencer.ts";
import { trackNameOf } from "../track-name.ts";

/** Whether a module makes children while it plays, as rtv makes its channels. What they will be cannot be listed. */
function spawns({ setup, children }: Context): boolean {
  if (Object.values(setup.params).some(({ kind }) => kind === "setups")) return true;
  return [...children].some((child) => child.spawnedRoot === child);
}

/** The start of every path within a module that spawns. Some show that they do only once they have been drawn. */
export function spawningPrefixes({ stream }: Sequencer): string[] {
  return [...stream.contexts.values()].filter(spawns).map(({ path }) => `${path}/`);
}

/** Tells whether a track drives a tap of the demo, or may drive one of a child that is spawned later. */
export function trackUse(sequencer: Sequencer): (name: string) => boolean {
  const names = new Set(sequencer.trackNames());
  const spawners = [...sequencer.stream.contexts.values()].filter(spawns);
  const prefixes = spawners.map(({ lineage }) => trackNameOf(`${lineage.keys}/`));
  return (name) =>
    names.has(name) || prefixes.some((start) => name.startsWith(start) && name.includes("/", start.length));
}
