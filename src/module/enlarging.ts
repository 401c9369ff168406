import type { Context } from "./context.ts";
import { reachableFrom } from "./links.ts";

/**
 * `scalable`: it can draw any part of itself at any size. `detailed`: it cannot, but holds text or pictures that gain
 * from a larger frame. `plain`: its pixels are stretched.
 */
export type Enlarging = "scalable" | "detailed" | "plain";

/** It follows from the settings alone, so it does not depend on which frames were drawn. */
export function enlargingOf(root: Context): Enlarging {
  const contexts = [...reachableFrom(root)].filter(
    ({ spawnedRoot }) => !spawnedRoot || spawnedRoot === root.spawnedRoot,
  );
  if (contexts.every(isScalable)) return "scalable";
  // A shader's feedback would start again at each change of size.
  if (contexts.some(({ module }) => module.withFile)) return "plain";
  const isDetailed = (context: Context): boolean =>
    Boolean(context.module.overlay && (context.module.authored || context.module.scalable === true));
  return contexts.some(isDetailed) ? "detailed" : "plain";
}

function isScalable(context: Context): boolean {
  const { module, setup, link } = context;
  if (link && (context.spawnedRoot || !context.targetIn() || context.targetIn()?.spawnedRoot)) return false;
  return typeof module.scalable === "function" ? module.scalable(setup.settings) : module.scalable === true;
}
