import type { Context } from "../../module/context.ts";
import type { Link } from "../../module/define-module.ts";
import { describeLink, reachableFrom } from "../../module/links.ts";
import { timesReached } from "../../module/shown-times.ts";
import { nearest } from "../../support/nearest.ts";
import type { Demo } from "../demo/demo.ts";
import { RKT_PATH } from "../rkt-settings.ts";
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
  checkTimes(demo, sequencer, findings);
}

/** Finds the refs that only ever draw their target before its keys and simulations have started. */
function checkTimes(demo: Demo, sequencer: Sequencer, findings: Findings): void {
  const { shownTimes, scenes } = sequencer;
  const print = (seconds: number): string => String(Number(seconds.toFixed(3)));
  for (const { holder, target, isListed } of shownTimes.retiming) {
    const [span, ...later] = shownTimes.during(holder);
    const hasStart = ({ module, pipes }: Context): boolean =>
      Boolean(module.simulation) || pipes.some(({ track }) => track?.active);
    if (isListed || !span || !holder.link || ![...reachableFrom(target)].some(hasStart)) continue;
    const start = shownTimes.inTime(target)[0]?.from ?? 0;
    const reached = [span, ...later].map((one) => timesReached(holder, one));
    if (reached.some(({ to }) => to > start || (to === start && to === reached[0]?.from))) continue;
    const slot = [...scenes].find(([, scene]) => [...scene.tree()].includes(holder))?.[0] ?? 0;
    const first = holder.followedTime(span.from);
    findings.warn(
      lineOfScene(demo, slot),
      `${holder.path.slice(RKT_PATH.length)}: it draws ${describeLink(holder.link)} from ${print(first)} s, and never gets past ${print(start)} s, where that starts. Raise its offset by ${print(start - first)} or more.`,
    );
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
