import { RKT_PATH } from "./rkt-settings.ts";

export const SCENE_TRACK = "/scene";

/** A pipe's track: its path without the sequencer's, and with `:` after the scene's module for the editors' tabs. */
export function trackNameOf(pipePath: string): string {
  return pipePath.slice(RKT_PATH.length).replace(/^(\/scenes\/[^/]+\/[^/]+)\//, "$1:");
}

/** The name of the track that drives a pipe, which stays the same when its module moves. */
export function trackOf({ trackPath }: { readonly trackPath: string }): string {
  return trackNameOf(trackPath);
}
