import type { Context, Timeline } from "../module/context.ts";
import type { Show } from "../module/show.ts";
import type { ShownTimes } from "../module/shown-times.ts";
import type { Stage } from "../module/stage.ts";
import type { Picture } from "../render/picture.ts";
import { clipFileOf } from "./clip-frames.ts";
import type { SceneSpan } from "./scene-spans.ts";

interface Scenes extends Pick<Show, "stage" | "record">, Timeline {
  readonly scenes: ReadonlyMap<number, Context>;
  readonly spans: readonly SceneSpan[];
  readonly shownTimes: ShownTimes;
  secondsAt(row: number): number;
}

/** A demo with more scenes than fit in this starts anyway, with its later ones cold. */
const LONGEST_MILLISECONDS = 3000;
/** Well within the time after which an author's module is stopped. */
const SIMULATING_MILLISECONDS = 1000;
const SETTLING_MILLISECONDS = 120;
/** Places in a span to draw: transitions and fades use other kernels in the middle than at the ends. */
const SAMPLES = [0.02, 0.5, 0.9];
const REHEARSAL = { budget: 0, isRehearsal: true };

/** Loads each scene's assets, compiles its kernels, touches its memory and takes its simulations' warm-up steps. */
export async function warmUpScenes(sequencer: Scenes, picture: Picture): Promise<void> {
  const { stage, record } = sequencer;
  const deadline = performance.now() + LONGEST_MILLISECONDS;
  const warmed = new Set<number>();
  for (const { slot, from, to } of sequencer.spans) {
    if (warmed.has(slot) || !sequencer.scenes.has(slot)) continue;
    warmed.add(slot);
    for (const share of SAMPLES) {
      const time = sequencer.secondsAt(Number.isFinite(to) ? from + (to - from) * share : from);
      while (stage.draw(picture, time, record, REHEARSAL).loading) await stage.loaded();
    }
    if (performance.now() > deadline) break;
  }
  const hasClips = await openClips(stage);
  let checkpointBytes = 0;
  for (const context of stage.stream.contexts.values()) {
    const { simulation } = context;
    if (!simulation) continue;
    // Its first second may run code that its warm-up steps do not.
    const spans = sequencer.shownDuring(context);
    const firstSecond = (spans[0]?.from ?? 0) + 1;
    for (const { from, to } of spans)
      if (Number.isFinite(to)) checkpointBytes += simulation.checkpointBytesFor(to - from);
    // A ref may join it anywhere, which checkpoints make quick.
    const isRetimed = spans.length > 0 && sequencer.shownTimes.isRetimed(context) && stage.checkpoints.budget > 0;
    const end = isRetimed ? spans.findLast(({ to }) => Number.isFinite(to))?.to : undefined;
    const advance = (seconds: number): number => {
      return simulation.advanceTo(seconds, Math.min(deadline, performance.now() + SIMULATING_MILLISECONDS));
    };
    try {
      for (const seconds of [end ?? firstSecond, 0]) stage.workOn(context, () => advance(seconds));
    } catch {
      // The scene shows the failure when its turn comes.
    }
  }
  // New memory would otherwise be a third of the work that a frame cannot share between threads.
  stage.checkpoints.reserve(checkpointBytes);
  // The engine is still optimizing what it has just run. Let that pass on the opening, before the clock starts.
  const settled = performance.now() + SETTLING_MILLISECONDS;
  while (warmed.size > 1 && performance.now() < settled) stage.draw(picture, 0, record, { budget: 0 });
  // The opening of a clip is in hand when the clock starts.
  while (hasClips && stage.draw(picture, 0, record, { budget: 0 }).loading) await stage.loaded();
}

/** Only a clip that is open is sought ahead of its scene, so none stays cold. Gives whether there are any. */
async function openClips(stage: Stage): Promise<boolean> {
  const players = [...stage.stream.contexts.values()].filter(({ setup }) => clipFileOf(setup) !== undefined);
  for (const context of players) {
    try {
      context.prepare();
    } catch {
      // The scene shows the failure when its turn comes.
    }
    await stage.loaded();
  }
  return players.length > 0;
}
