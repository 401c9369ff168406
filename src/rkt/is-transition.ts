import type { Setup } from "../settings/setup.ts";

/** Whether a scene leads from one picture to another: a mixer, or a shader whose dialect gives it a `progress`. */
export function isTransition({ schema, params: { progress } }: Setup): boolean {
  if (!schema.withFile) return schema.name === "mixer";
  // An author's own uniform of that name does not move by itself.
  return progress !== undefined && "auto" in progress && progress.auto !== undefined;
}
