import { doubtsAbout } from "../../settings/doubts.ts";
import { itemSegment } from "../../settings/setup.ts";
import type { Demo } from "./demo.ts";
import type { Doubt } from "./demo-file.ts";

/** What plays, but was probably meant otherwise: in the demo's file, and in the settings of its scenes. */
export function doubtsOf({ file, scenes }: Demo): Doubt[] {
  const inScenes = [...scenes].flatMap(([slot, setup]) => {
    const path = `/scenes/${itemSegment(setup.label, slot)}/${setup.schema.name}`;
    return doubtsAbout(setup, path).map((message) => ({ line: file?.scenes.get(slot)?.line, message }));
  });
  return [...(file?.doubts ?? []), ...inScenes];
}
