import { TrackSet } from "../../../rocket/track-set.ts";
import { createRenderer } from "../../render/create-renderer.ts";
import { Findings } from "../../rkt/check/findings.ts";
import { trackUse } from "../../rkt/check/spawned.ts";
import { drawTrialFrames } from "../../rkt/check/trial-frames.ts";
import { createStage, sequence } from "../../session/open-show.ts";
import { loadDemo, OFFLINE } from "../../session/production.ts";
import { counted } from "../../support/counted.ts";
import { changeTracks } from "./change-tracks.ts";
import { type ChangeOptions, print } from "./track-source.ts";

/** Removes the tracks that no tap of a demo uses from its base and document, or from `given`. A demo with a bad scene is refused. */
export async function pruneDemoTracks(demo: string, given: string | undefined, options: ChangeOptions): Promise<void> {
  const production = await loadDemo(demo, {}, OFFLINE);
  const sequencer = sequence(production, createStage(production, createRenderer(1), 0), new TrackSet());
  // A frame shows which modules spawn children.
  await drawTrialFrames(production.demo, sequencer, new Findings());
  await pruneTracks(given ?? demo, { has: trackUse(sequencer) }, options);
}

/** Removes every track of a document or base that `usedNames` lacks, printing each and keeping a backup of their keys. */
export async function pruneTracks(
  given: string,
  usedNames: Pick<ReadonlySet<string>, "has">,
  options: ChangeOptions,
): Promise<void> {
  const changed = await changeTracks(given, options, (source) => {
    const tracks = new TrackSet();
    const lines: string[] = [];
    for (const track of source.document.tracks) {
      if (usedNames.has(track.name)) tracks.get(track.name).replace(track.keys());
      else lines.push(`${options.dryRun ? "Would remove" : "Removing"} ${track.name} (${counted(track.size, "key")})`);
    }
    return lines.length > 0 ? { next: { ...source.document, tracks }, lines } : undefined;
  });
  if (!changed) print(["Nothing to prune: every track is in use."]);
}
