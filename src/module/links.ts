import { canBeTap } from "../settings/param-types.ts";
import { nestedSetups, type Setup } from "../settings/setup.ts";
import { quoted } from "../support/nearest.ts";
import { type Context, restingValues } from "./context.ts";
import type { Link, Module } from "./define-module.ts";

export function describeLink(link: Link): string {
  return "scene" in link ? `scene ${quoted(link.scene)}` : `the path ${quoted(link.path)}`;
}

/** A ref that a context is, or that it lists for spawning. */
export interface Reference {
  readonly holder: Context;
  readonly target: Context;
  /** Whether it may draw its target at another time than the holder's. */
  readonly retimes: boolean;
  readonly isListed: boolean;
}

interface ListedLink {
  readonly link: Link;
  readonly retimes: boolean;
}

/** The refs that count are those in the settings, spawned or not, so they never depend on which frames were drawn. */
export function referencesOf(holder: Context): Reference[] {
  if (holder.spawnedRoot) return [];
  const own = holder.link ? [{ link: holder.link, retimes: holder.retimes }] : [];
  return [...own, ...laterLinks(holder.setup)].flatMap(({ link, retimes }, index) => {
    const target = holder.find(link);
    return target && !target.spawnedRoot ? { holder, target, retimes, isListed: index >= own.length } : [];
  });
}

/** Every context that drawing this one can reach through children and refs, itself included. */
export function reachableFrom(root: Context): Set<Context> {
  return reachable(root, true);
}

/** As `reachableFrom`, but not through refs that draw their targets at another time. */
export function reachableAtOnce(root: Context): Set<Context> {
  return reachable(root, false);
}

function reachable(root: Context, atAnyTime: boolean): Set<Context> {
  const reached = new Set([root]);
  for (const context of reached) {
    for (const child of context.children) reached.add(child);
    for (const { target, retimes } of referencesOf(context)) if (atAnyTime || !retimes) reached.add(target);
  }
  return reached;
}

const laterLinksBySetup = new WeakMap<Setup, readonly ListedLink[]>();

/** The links within the modules that a setup lists for spawning. */
function laterLinks(setup: Setup): readonly ListedLink[] {
  const links =
    laterLinksBySetup.get(setup) ??
    nestedSetups(setup).flatMap((nested) => (setup.params[nested.key]?.kind === "setups" ? linksIn(nested.setup) : []));
  laterLinksBySetup.set(setup, links);
  return links;
}

function linksIn(setup: Setup): ListedLink[] {
  const module = setup.schema as Module;
  const link = module.follows?.(restingValues(setup));
  const setsTap = Object.entries(module.params).some(([key, param]) => canBeTap(param) && setup.given.has(key));
  const own = link ? [{ link, retimes: setsTap && module.followsAt !== undefined }] : [];
  return [...own, ...nestedSetups(setup).flatMap((nested) => linksIn(nested.setup))];
}
