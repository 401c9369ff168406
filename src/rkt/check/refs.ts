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
      const target = context.targetIn();
      const fail = (fault: string): void =>
        findings.errorIn(path, lineOfScene(demo, slot), `${describeLink(link)} ${fault}`);
      if (!target && !mayExistLater(link)) fail(`does not exist. ${remedyFor(link, context, sequencer)}`);
      const spawner = !target && "path" in link && spawning.find((start) => link.path.startsWith(start));
      if (spawner && !context.spawnedRoot && !drawnTogether(sequencer, context, spawner.slice(0, -1))) {
        fail("exists only while the module that makes it is drawn. Draw that module first, or refer to it instead.");
      }
      if (target && reachableFrom(target).has(context)) fail("leads back to this ref. Break the cycle.");
    }
  }
}

/** Whether any scene, with the backdrops under it, draws both a ref and the context at a path. */
function drawnTogether({ scenes, stream }: Sequencer, ref: Context, path: string): boolean {
  const other = stream.contexts.get(path);
  const reaching = (context: Context | undefined): Context[] =>
    [...scenes.values()].filter((scene) => context && reachableFrom(scene).has(context));
  const [withRef, withOther] = [reaching(ref), reaching(other)];
  return (
    withRef.some((scene) => withOther.includes(scene)) ||
    [...withRef, ...withOther].some(({ module }) => module.backdrop)
  );
}

function remedyFor(link: Link, ref: Context, { scenes, stream }: Sequencer): string {
  const wanted = "scene" in link ? link.scene : link.path;
  if (wanted === "") return "Give the ref a scene or a path.";
  const labels = [...scenes.values()].flatMap(({ setup }) => setup.label ?? []);
  const paths = [...stream.contexts.keys()].filter((path) => !`${ref.path}/`.startsWith(`${path}/`));
  const match = /^\d+$/.test(wanted) ? undefined : nearest(wanted, "scene" in link ? labels : paths);
  return match === undefined ? "Correct the ref, or add it." : `Did you mean "${match}"?`;
}
