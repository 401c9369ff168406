import type { Context } from "../module/context.ts";
import type { Show } from "../module/show.ts";
import type { Player } from "./player.ts";

/** How long nothing must have changed. Work done while a slider is being dragged would be thrown away. */
const QUIET_MILLISECONDS = 300;
/** Input waits for no longer than this and one step. */
const SLICE_MILLISECONDS = 12;
/** How far past the playhead a show with no end is prepared. */
const ENDLESS_SECONDS = 180;

/** Has a paused player use its idle time to make the simulations' checkpoints, so that a first seek is quick. */
export function prepareAheadWhileIdle(player: Pick<Player, "show" | "clock" | "ticked" | "drawn">): void {
  const { show } = player;
  let revision = Number.NaN;
  let busyAt = 0;
  let waiting: Context[] | undefined;
  const startOver = (): void => {
    revision = show.revision;
    busyAt = performance.now();
    waiting = undefined;
  };
  player.drawn.subscribe(startOver);
  player.ticked.subscribe((seconds) => {
    if (!player.clock.paused || revision !== show.revision) startOver();
    if (performance.now() - busyAt < QUIET_MILLISECONDS) return;
    // A spawned context lasts only for its turn.
    waiting ??= [...show.stage.stream.contexts.values()].filter((one) => one.module.simulation && !one.spawnedRoot);
    const [context] = waiting;
    if (context && prepareSlice(show, context, show.end ?? seconds + ENDLESS_SECONDS)) waiting.shift();
  });
}

/** Whether there is no more to do for the context. */
function prepareSlice({ stage }: Show, context: Context, end: number): boolean {
  let isDone = true;
  try {
    stage.workOn(context, () => {
      if (context.prepare())
        isDone = context.simulation?.prepareAhead(end, performance.now() + SLICE_MILLISECONDS) ?? true;
    });
  } catch {
    // The scene shows the failure when its turn comes.
  }
  return isDone;
}
