import { quoted } from "../support/nearest.ts";
import type { Context } from "./context.ts";
import type { Link } from "./define-module.ts";

export function describeLink(link: Link): string {
  return "scene" in link ? `scene ${quoted(link.scene)}` : `the path ${quoted(link.path)}`;
}

/** Every context that drawing this one can reach, through children and refs, itself included. */
export function reachableFrom(root: Context): Set<Context> {
  const reached = new Set([root]);
  for (const context of reached) {
    for (const child of context.children) reached.add(child);
    const target = context.link && context.stage.resolveLink(context.link);
    if (target) reached.add(target);
  }
  return reached;
}
