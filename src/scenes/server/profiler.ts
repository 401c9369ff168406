import type { Context } from "../../module/context.ts";
import { Profile } from "../../module/profile.ts";
import type { DrawnFrame } from "../../session/player.ts";
import type { Unsubscribe } from "../../support/event.ts";
import type { Topics } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";

const AVERAGED_MILLISECONDS = 500;

/** Averages the time of each scene and layer. A scene that is not on show keeps its last figure until it is replaced. */
export class Profiler {
  latest: Topics["profile"] = null;
  private readonly profile = new Profile();
  private readonly scenes = new WeakMap<Context, number>();
  private readonly contexts = new WeakMap<Context, number>();
  private scene: Context | undefined;
  private unsubscribe: Unsubscribe | undefined;
  private frames = 0;
  private since = 0;
  private readonly sums = new Map<string, number>();

  constructor(private readonly host: ScenesHost) {}

  setEnabled(enabled: boolean): void {
    const { player } = this.host;
    if (enabled === (player.profile === this.profile)) return;
    player.profile = enabled ? this.profile : undefined;
    if (enabled) this.unsubscribe = player.drawn.subscribe(this.addFrame);
    else this.unsubscribe?.();
    player.redraw();
  }

  private readonly addFrame = ({ seconds }: DrawnFrame): void => {
    const { sequencer, player } = this.host;
    const scene = sequencer.scenes.get(sequencer.slotAt(seconds));
    if (scene !== this.scene) this.publish();
    this.scene = scene;
    this.frames++;
    for (const [path, time] of this.profile.milliseconds) this.sums.set(path, (this.sums.get(path) ?? 0) + time);
    this.profile.milliseconds.clear();
    if (player.clock.paused || performance.now() - this.since > AVERAGED_MILLISECONDS) this.publish();
  };

  private publish(): void {
    const { sequencer } = this.host;
    const { contexts } = sequencer.stream;
    if (this.scene && this.frames > 0) {
      const totals = new Map<Context, number>(Array.from(this.scene.tree(), (context) => [context, 0]));
      // A scene's own figure includes whatever its refs draw.
      let whole = 0;
      for (const [path, sum] of this.sums) {
        whole += sum;
        for (let context = contexts.get(path); context; context = context.parent) {
          totals.set(context, (totals.get(context) ?? 0) + sum);
        }
      }
      const mean = (sum: number): number => Math.round((sum / this.frames) * 100) / 100;
      for (const [context, total] of totals) this.contexts.set(context, mean(total));
      this.scenes.set(this.scene, mean(whole));
    }
    this.latest = { scenes: figures(sequencer.scenes, this.scenes), contexts: figures(contexts, this.contexts) };
    this.sums.clear();
    this.frames = 0;
    this.since = performance.now();
  }
}

function figures(
  named: ReadonlyMap<string | number, Context>,
  times: WeakMap<Context, number>,
): Record<string, number> {
  const known = [...named].filter(([, context]) => times.has(context));
  return Object.fromEntries(known.map(([name, context]) => [name, times.get(context) ?? 0]));
}
