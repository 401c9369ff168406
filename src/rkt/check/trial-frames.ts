import type { Context } from "../../module/context.ts";
import type { Problem } from "../../module/outcome.ts";
import type { Stage } from "../../module/stage.ts";
import type { Picture } from "../../render/picture.ts";
import { nestedSetups } from "../../settings/setup.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene, sceneSegmentOf } from "./findings.ts";

const SIZE = { width: 96, height: 54 };
/** Enough for a simulation to take some steps, which is all that a trial needs. */
const CATCH_UP_MILLISECONDS = 10;

/** Draws every module once, by itself, so that a transition or a hidden layer cannot keep a failure back. */
export async function drawTrialFrames(demo: Demo, sequencer: Sequencer, findings: Findings): Promise<void> {
  const { stage } = sequencer;
  const picture = stage.renderer.createPicture(SIZE);
  const slots = new Map([...sequencer.scenes].map(([slot, { path }]) => [sceneSegmentOf(path), slot]));
  const firstSpans = new Map(sequencer.spans.toReversed().map((span) => [span.slot, span]));
  for (const [slot, scene] of sequencer.scenes) {
    const { from = 0, to = 0 } = firstSpans.get(slot) ?? {};
    const time = sequencer.secondsAt(Number.isFinite(to) ? (from + to) / 2 : from);
    for (const context of everyModuleIn(scene)) {
      for (const problem of await drawAlone(stage, context, picture, time)) {
        const { path, message } = problem;
        const line = lineOfScene(demo, slots.get(sceneSegmentOf(path)) ?? slot);
        if ("error" in problem) findings.errorIn(path, line, `it fails when drawn: ${message}`);
        // A ref with no target is judged by `checkRefs`.
        else if (stage.stream.contexts.get(path)?.targetIn()) findings.errorIn(path, line, message);
      }
    }
  }
  stage.renderer.releasePicture(picture);
}

/** A context and all that its settings name. Those that it would spawn later exist only for their turn. */
function* everyModuleIn(context: Context): Generator<Context> {
  yield context;
  for (const { key, setup, path } of nestedSetups(context.setup)) {
    const existing = context.find({ path: `${context.path}/${path}` });
    if (existing) yield* everyModuleIn(existing);
    else if (context.setup.params[key]?.kind === "setups") {
      const visitor = context.spawn(setup, path);
      yield* everyModuleIn(visitor);
      visitor.destroy();
    }
  }
}

async function drawAlone(stage: Stage, context: Context, picture: Picture, time: number): Promise<readonly Problem[]> {
  for (;;) {
    const outcome = stage.draw(picture, time, (frame) => frame.draw(context), { budget: CATCH_UP_MILLISECONDS });
    if (!outcome.loading) return outcome.problems;
    await stage.loaded();
  }
}
