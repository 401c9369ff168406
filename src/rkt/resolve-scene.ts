import type { Catalog } from "../settings/param-types.ts";
import { resolveSettings } from "../settings/resolve.ts";
import type { Setup } from "../settings/setup.ts";

/** A scene's settings for a slot. Errors start with `/scenes/[N]`. */
export function resolveScene(source: string, slot: number, catalog: Catalog): Setup {
  return resolveSettings(source, catalog, "/scenes", { index: slot });
}
