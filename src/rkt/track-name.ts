import { RKT_PATH } from "./rkt-settings.ts";

export const SCENE_TRACK = "/scene";

/** A pipe's track: its path without the sequencer's, and with `:` after the scene's module for the editors' tabs. */
export function trackNameOf(pipePath: string): string {
  return pipePath.slice(RKT_PATH.length).replace(/^(\/scenes\/[^/]+\/[^/]+)\//, "$1:");
}
