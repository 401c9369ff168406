import { closest, distance } from "fastest-levenshtein";
import { tapName } from "../../settings/param-types.ts";
import { isActive } from "../../settings/setup.ts";
import { counted } from "../../support/counted.ts";
import type { Demo } from "../demo/demo.ts";
import { pathOfTrack } from "../follow/module-tracks.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene, lineOfSetting, namesBadScene, sceneSegmentOf } from "./findings.ts";
import { RenameGuesser } from "./likely-rename.ts";
import { trackUse } from "./spawned.ts";

/** Guessing compares a name with every tap, so past this many the rest are only counted. */
const MAXIMUM_WARNINGS = 200;
const PRUNE = '"tapline tracks prune" removes such tracks.';

/** The command that replaces the start of the demo's track names. */
export type RenameCommand = (from: string, to: string) => string;

/** Finds the tracks that have keys and drive nothing, and guesses what they were meant for. */
export function checkStrayTracks(demo: Demo, sequencer: Sequencer, command: RenameCommand, findings: Findings): void {
  const isUsed = trackUse(sequencer);
  const taps = sequencer.trackNames();
  const keyed = new Set([...sequencer.tracks].filter(({ size }) => size > 0).map(({ name }) => name));
  const strays = new Set([...keyed].filter((name) => !isUsed(name) && !namesBadScene(demo, sceneSegmentOf(name))));
  const guesser = new RenameGuesser(taps, keyed, strays);
  const slots = new Map([...sequencer.scenes].map(([slot, { path }]) => [sceneSegmentOf(path), slot]));
  const lineOf = (name: string): number | undefined =>
    lineOfScene(demo, slots.get(sceneSegmentOf(name)) ?? -1) ?? lineOfSetting(demo, "base");

  const unreported = new Set(strays);
  let warnings = 0;
  for (const name of unreported) {
    if (++warnings > MAXIMUM_WARNINGS) {
      findings.warn(undefined, `${counted(unreported.size, "more track")} with keys match no tap. ${PRUNE}`);
      return;
    }
    const idle = idleSetting(name, sequencer);
    const rename = idle ? undefined : guesser.guess(name);
    const group = rename?.mended ?? [name];
    for (const member of group) unreported.delete(member);
    const others = group.length > 1 ? ` (and ${counted(group.length - 1, "other")} under "${rename?.from}")` : "";
    const problem = `the track "${name}"${others} has keys but matches no tap.`;
    if (rename) {
      const match = rename.to + name.slice(rename.from.length);
      const remedy = `Did you mean "${match}"? If it moved, run:\n${command(rename.from, rename.to)}`;
      findings.warn(lineOf(match), `${problem} ${remedy}`);
    } else {
      const remedy = idle ? `"${idle}" has no effect under the module's other settings.` : nearMiss(name, taps);
      findings.warn(lineOf(name), `${problem} ${remedy}`);
    }
  }
}

/** The setting whose tap this track would drive if the module's other settings gave it an effect. */
function idleSetting(name: string, { stream }: Sequencer): string | undefined {
  const [, owner, tap] = /^(.*)[/:](\w+)(\.\w+)?$/.exec(name) ?? [];
  const path = pathOfTrack(owner ?? "");
  const setup = [...stream.contexts.values()].find(({ lineage }) => lineage.keys === path)?.setup;
  if (!setup) return undefined;
  return Object.entries(setup.params).find(
    ([key, param]) => tapName(key, param) === tap && !isActive(param, setup),
  )?.[0];
}

function nearMiss(name: string, taps: readonly string[]): string {
  const owner = name.replace(/[^/:]*$/, "");
  const siblings = taps.filter((tap) => owner.length > 1 && tap.startsWith(owner) && !tap.includes("/", owner.length));
  const match = closest(name, siblings.length > 0 ? siblings : taps);
  const isLikely = siblings.length > 0 || distance(name, match) <= Math.max(2, name.length / 6);
  return isLikely ? `Did you mean "${match}"?` : PRUNE;
}
