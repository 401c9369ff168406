import { drawEachAlone } from "../../module/draw-each-alone.ts";
import { NoGraphics } from "../../support/errors.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene, sceneSegmentOf } from "./findings.ts";

const SIZE = { width: 96, height: 54 };

/** Finds the modules that fail when they are drawn. */
export async function drawTrialFrames(demo: Demo, sequencer: Sequencer, findings: Findings): Promise<void> {
  const { stage } = sequencer;
  const picture = stage.renderer.createPicture(SIZE);
  const slots = new Map([...sequencer.scenes].map(([slot, { path }]) => [sceneSegmentOf(path), slot]));
  const firstSpans = new Map(sequencer.spans.toReversed().map((span) => [span.slot, span]));
  let lacksGraphics = false;
  for (const [slot, scene] of sequencer.scenes) {
    const { from = 0, to = 0 } = firstSpans.get(slot) ?? {};
    const time = sequencer.secondsAt(Number.isFinite(to) ? (from + to) / 2 : from);
    await drawEachAlone(stage, scene, picture, time, (problem) => {
      const { path, message } = problem;
      const line = lineOfScene(demo, slots.get(sceneSegmentOf(path)) ?? slot);
      if (problem.error instanceof NoGraphics) {
        // It is said once, and does no harm while no shader is on the timeline.
        if (!lacksGraphics && firstSpans.has(slot)) findings.errorIn(path, line, message);
        lacksGraphics ||= firstSpans.has(slot);
      } else if ("error" in problem) findings.errorIn(path, line, `it fails when drawn: ${message}`);
      // A ref with no target is judged by `checkRefs`.
      else if (stage.stream.contexts.get(path)?.targetIn()) findings.errorIn(path, line, message);
    });
  }
  stage.renderer.releasePicture(picture);
}
