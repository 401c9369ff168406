import type { Context } from "../../module/context.ts";
import type { Link } from "../../module/define-module.ts";
import { describeLink, reachableFrom } from "../../module/links.ts";
import { nearest } from "../../support/nearest.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene, namesBadScene, sceneSegmentOf } from "./findings.ts";
import { spawningPrefixes } from "./spawned.ts";

/** Finds the refs that lead nowhere, or back to themselves. */
export function checkRefs(demo: Demo, sequencer: Sequencer, findings: Findings): void {
  const spawning = spawningPrefixes(sequencer);
  const mayExistLater = (link: Link): boolean =>
    "scene" in link
      ? namesBadScene(demo, link.scene)
      : namesBadScene(demo, sceneSegmentOf(link.path)) || spawning.some((start) => link.path.startsWith(start));
  for (const [slot, scene] of sequencer.scenes) {
    for (const context of scene.tree()) {
      const { link, path } = context;
      if (!link) continue;
      const target = sequencer.stage.resolveLink(link);
      const fail = (fault: string): void =>
        findings.errorIn(path, lineOfScene(demo, slot), `${describeLink(link)} ${fault}`);
      if (!target && !mayExistLater(link)) fail(`does not exist. ${remedyFor(link, context, sequencer)}`);
      if (target && reachableFrom(target).has(context)) fail("leads back to this ref. Break the cycle.");
    }
  }
}

function remedyFor(link: Link, ref: Context, { scenes, stage }: Sequencer): string {
  const wanted = "scene" in link ? link.scene : link.path;
  if (wanted === "") return "Give the ref a scene or a path.";
  const labels = [...scenes.values()].flatMap(({ setup }) => setup.label ?? []);
  const paths = [...stage.stream.contexts.keys()].filter((path) => !`${ref.path}/`.startsWith(`${path}/`));
  const match = /^\d+$/.test(wanted) ? undefined : nearest(wanted, "scene" in link ? labels : paths);
  return match === undefined ? "Correct the ref, or add it." : `Did you mean "${match}"?`;
}
