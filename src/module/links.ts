import { nestedSetups, type Setup } from "../settings/setup.ts";
import { quoted } from "../support/nearest.ts";
import { type Context, restingValues } from "./context.ts";
import type { Link, Module } from "./define-module.ts";

export function describeLink(link: Link): string {
  return "scene" in link ? `scene ${quoted(link.scene)}` : `the path ${quoted(link.path)}`;
}

/**
 * Every context that drawing this one can reach through children and refs, itself included. The refs that count are
 * those in the settings, spawned or not, so what is reached beyond a spawner never depends on which frames were drawn.
 */
export function reachableFrom(root: Context): Set<Context> {
  const reached = new Set([root]);
  for (const context of reached) {
    for (const child of context.children) reached.add(child);
    if (context.spawnedRoot) continue;
    for (const link of context.link ? [context.link, ...laterLinks(context.setup)] : laterLinks(context.setup)) {
      const target = context.find(link);
      if (target && !target.spawnedRoot) reached.add(target);
    }
  }
  return reached;
}

const laterLinksBySetup = new WeakMap<Setup, readonly Link[]>();

/** The links within the modules that a setup lists for spawning. */
function laterLinks(setup: Setup): readonly Link[] {
  const links =
    laterLinksBySetup.get(setup) ??
    nestedSetups(setup).flatMap((nested) => (setup.params[nested.key]?.kind === "setups" ? linksIn(nested.setup) : []));
  laterLinksBySetup.set(setup, links);
  return links;
}

function linksIn(setup: Setup): Link[] {
  const own = (setup.schema as Module).follows?.(restingValues(setup)) ?? [];
  return [own, nestedSetups(setup).flatMap((nested) => linksIn(nested.setup))].flat();
}
