import type { Picture } from "../render/picture.ts";
import { nestedSetups } from "../settings/setup.ts";
import type { Context } from "./context.ts";
import type { Outcome, Problem } from "./outcome.ts";
import type { Stage } from "./stage.ts";

/** Enough for a simulation to take some steps, which is all that a trial needs. */
const CATCH_UP_MILLISECONDS = 10;

/**
 * Draws every module within a context once, by itself, so that a transition or a hidden layer cannot keep one back. Each
 * has then loaded its assets. `onProblem` is called while the context that a problem names still exists.
 */
export async function drawEachAlone(
  stage: Stage,
  root: Context,
  picture: Picture,
  time: number,
  onProblem?: (problem: Problem) => void,
): Promise<void> {
  for (const context of everyModuleIn(root)) {
    const draw = (): Outcome =>
      stage.draw(picture, time, (frame) => frame.draw(context), { budget: CATCH_UP_MILLISECONDS });
    let outcome = draw();
    for (; outcome.loading; outcome = draw()) await stage.loaded();
    for (const problem of outcome.problems) onProblem?.(problem);
  }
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
