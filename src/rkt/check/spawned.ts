import type { Context } from "../../module/context.ts";
import { nestedSetups } from "../../settings/setup.ts";
import type { Sequencer } from "../sequencer.ts";
import { trackNameOf } from "../track-name.ts";

/** Whether a module makes children while it plays, as rtv makes its channels. What they will be cannot be listed. */
function spawns({ setup, path, children }: Context): boolean {
  if (Object.values(setup.params).some(({ kind }) => kind === "setups")) return true;
  const declared = new Set(nestedSetups(setup).map((nested) => `${path}/${nested.path}`));
  return [...children].some((child) => !declared.has(child.path));
}

/** The start of every path within a module that spawns. Some show that they do only once they have been drawn. */
export function spawningPrefixes({ stage }: Sequencer): string[] {
  return [...stage.stream.contexts.values()].filter(spawns).map(({ path }) => `${path}/`);
}

/** Tells whether a track drives a tap of the demo, or may drive one of a child that is spawned later. */
export function trackUse(sequencer: Sequencer): (name: string) => boolean {
  const names = new Set(sequencer.trackNames());
  const prefixes = spawningPrefixes(sequencer).map(trackNameOf);
  return (name) =>
    names.has(name) || prefixes.some((start) => name.startsWith(start) && name.includes("/", start.length));
}
