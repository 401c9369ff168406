import { reachableFrom } from "../../module/links.ts";
import { printTime } from "../../support/print-time.ts";
import type { Demo } from "../demo/demo.ts";
import { END_SCENE } from "../rkt-settings.ts";
import type { SceneSpan } from "../scene-spans.ts";
import type { Sequencer } from "../sequencer.ts";
import { SCENE_TRACK } from "../track-name.ts";
import { type Findings, lineOfScene, lineOfSetting, namesBadScene } from "./findings.ts";

/** A span, or the run of empty slots from `slot` to `lastSlot` that one curve of the scene track sweeps through. */
export interface PlayedSpan extends SceneSpan {
  readonly lastSlot: number;
}

/** The spans up to the end, which is the last of them where there is one. */
export function playedSpans({ spans, scenes, sceneTrack }: Sequencer): PlayedSpan[] {
  const keyRows = new Set(sceneTrack.keys().map(({ row }) => row));
  const isEmpty = (slot: number): boolean => slot !== END_SCENE && !scenes.has(slot);
  const played: PlayedSpan[] = [];
  for (const span of spans) {
    const last = played.at(-1);
    if (last && isEmpty(last.slot) && isEmpty(span.slot) && !keyRows.has(span.from)) {
      played[played.length - 1] = { ...last, to: span.to, lastSlot: span.slot };
    } else played.push({ ...span, lastSlot: span.slot });
    if (span.slot === END_SCENE) break;
  }
  return played;
}

/** A row, which has a fraction where a curve changes the scene. */
export function printRow(row: number): string {
  return String(Number(row.toFixed(2)));
}

/** Finds keys that point at empty slots, a missing end, keys past the end and scenes that are never shown. */
export function checkTimeline(demo: Demo, sequencer: Sequencer, findings: Findings): void {
  const line = lineOfSetting(demo, "base");
  const spans = playedSpans(sequencer);
  for (const span of spans) {
    if (span.slot === END_SCENE || sequencer.scenes.has(span.slot) || namesBadScene(demo, `${span.slot}`)) continue;
    findings.error(line, describeEmptySpan(span, sequencer));
  }
  const last = spans.at(-1);
  if (last?.slot !== END_SCENE) {
    findings.error(line, `the demo has no end. Key the end scene, ${END_SCENE}, on the ${SCENE_TRACK} track.`);
  } else if (last.from === 0) {
    findings.error(line, `the demo ends at row 0. Key a scene on the ${SCENE_TRACK} track before its ${END_SCENE}.`);
  } else {
    const late = sequencer.sceneTrack.keys().find(({ row, value }) => row > last.from && value !== END_SCENE);
    const remedy = `Move the ${END_SCENE} at row ${printRow(last.from)}, or delete what follows it.`;
    if (late) findings.warn(line, `the ${SCENE_TRACK} key at row ${late.row} comes after the end. ${remedy}`);
  }
  checkShown(demo, sequencer, new Set(spans.map(({ slot }) => slot)), findings);
}

function describeEmptySpan({ slot, lastSlot, from, to }: PlayedSpan, sequencer: Sequencer): string {
  const keys = sequencer.sceneTrack.keys();
  const key = keys.findLast(({ row }) => row <= from) ?? keys[0];
  const when = `row ${printRow(from)} (${printTime(sequencer.secondsAt(from))})`;
  if (!key) return `the ${SCENE_TRACK} track has no keys, so it shows slot 0, which is empty. Add scene 0, or a key.`;
  const keyed = keys.find(({ row, value }) => row >= key.row && row <= to && Math.trunc(value) === slot);
  if (keyed && slot === lastSlot) {
    return `the ${SCENE_TRACK} key at row ${keyed.row} points at slot ${slot}, which is empty. Add scene ${slot}, or change the key.`;
  }
  const slots = slot === lastSlot ? `slot ${slot}` : `slots ${slot} to ${lastSlot}`;
  const remedy = key.type === 0 ? "Change the key." : `Make the key at row ${key.row} a step key.`;
  return `from ${when} the ${SCENE_TRACK} track passes through the empty ${slots}. ${remedy}`;
}

/** Such a label says that a scene is kept off the timeline on purpose. */
function isSpare(label = ""): boolean {
  return /^spare\b/i.test(label);
}

function checkShown(demo: Demo, { scenes }: Sequencer, keyed: ReadonlySet<number>, findings: Findings): void {
  // A scene that was refused may hold the refs that show the others.
  if ([...keyed].some((slot) => namesBadScene(demo, `${slot}`))) return;
  const roots = [...scenes].filter(([slot, scene]) => keyed.has(slot) || scene.module.backdrop);
  const shown = new Set(roots.flatMap(([, scene]) => [...reachableFrom(scene)]));
  for (const [slot, scene] of scenes) {
    if (isSpare(scene.setup.label) || [...scene.tree()].some((context) => shown.has(context))) continue;
    const remedy = `Key ${slot} on the ${SCENE_TRACK} track, or remove the scene.`;
    findings.warn(lineOfScene(demo, slot), `scene ${slot} is never shown. ${remedy}`);
  }
}
