import type { Setup } from "../settings/setup.ts";
import type { Tap, Values } from "../stream/tap.ts";
import type { Context, ContextServices } from "./context.ts";
import { ModuleContext, type Origin } from "./module-context.ts";
import { Simulation } from "./simulation.ts";
import { Step } from "./step.ts";

/**
 * A context's values and memory for one time. A frame's kernels run only after all of it has been recorded, so a context
 * that refs draw at several times in one frame has an instance for each. Any of them gives the same picture at a time.
 */
export class Instance {
  /** The values that `draw` gets. `read` updates them in place. */
  readonly values: Values;
  state: unknown;
  simulation: Simulation | undefined;
  /** The last recording that it was used in, and the time that it had there. */
  recording = 0;
  time = 0;
  /** The taps that change with time. The others need reading again only when the stream has changed. */
  private movingTaps: readonly Tap[] = [];
  private readRevision = -1;
  private resources: ModuleContext | undefined;
  private readonly spawned = new Set<Context>();
  private status: "new" | "creating" | "loading" | "ready" | "destroyed" | { readonly error: unknown } = "new";

  /** `first` is the context's first instance, where this is a further one. */
  constructor(
    readonly context: Context,
    private readonly services: ContextServices,
    private readonly first?: Instance,
  ) {
    this.values = context.restingValues();
  }

  get path(): string {
    return this.context.path;
  }

  get seed(): number {
    return this.context.seed;
  }

  /** Whether the module's `create` has finished. */
  get isReady(): boolean {
    return this.status === "ready";
  }

  get hasSpawned(): boolean {
    return this.spawned.size > 0;
  }

  /** Makes it the one that a recording draws at a time. */
  claim(recording: number, time: number): this {
    this.recording = recording;
    this.time = time;
    return this;
  }

  read(seconds: number): Values {
    const { revision } = this.services.stream;
    for (const tap of revision === this.readRevision ? this.movingTaps : this.context.taps)
      tap.read(seconds, this.values);
    if (revision !== this.readRevision) this.movingTaps = this.context.taps.filter((tap) => tap.moves);
    this.readRevision = revision;
    return this.values;
  }

  /** Runs the module's `create` if it has not run. False while that is loading; throws what it threw. */
  prepare(): boolean {
    if (this.status === "new") this.create();
    if (typeof this.status === "object") throw this.status.error;
    return this.status === "ready";
  }

  /** After a stop in the middle of `create`, lets that run again. */
  unwind(): void {
    if (this.status !== "creating") return;
    this.status = "new";
    for (const child of this.spawned) this.despawn(child);
    this.resources?.releaseAll();
  }

  spawn(setup: Setup, relativePath: string, origin?: Origin): Context {
    const child = this.context.spawn(setup, relativePath, origin, this);
    this.spawned.add(child);
    return child;
  }

  despawn(child: Context): void {
    this.spawned.delete(child);
    child.destroy();
  }

  destroy(): void {
    this.status = "destroyed";
    this.simulation?.dispose();
    this.services.afterFrame(() => this.resources?.releaseAll());
  }

  private create(): void {
    const resources = new ModuleContext(this, this.services);
    this.resources = resources;
    this.status = "creating";
    const succeed = (state: unknown): void => {
      this.state = state;
      this.simulation = this.createSimulation(resources);
      this.status = "ready";
    };
    const fail = (error: unknown): void => {
      this.status = { error };
    };
    // A context may be destroyed while it loads; what it allocated since then must still go.
    const ifAlive = (next: (result: unknown) => void) => (result: unknown) =>
      this.status === "destroyed" ? resources.releaseAll() : next(result);
    try {
      const state = this.context.module.create?.(resources, this.context.restingValues());
      this.status = "loading";
      if (state instanceof Promise) this.services.waitFor(state.then(ifAlive(succeed), ifAlive(fail)));
      else succeed(state);
    } catch (error) {
      fail(error);
    }
  }

  private createSimulation(resources: ModuleContext): Simulation | undefined {
    const { simulation: declaration } = this.context.module;
    if (!declaration) return undefined;
    const { stream, checkpoints, renderer } = this.services;
    const { start, taps } = this.context;
    return new Simulation({
      ...{ declaration, stream, checkpoints, start, state: this.state, arrays: resources.state, taps },
      values: this.context.restingValues(),
      step: new Step(this.seed, renderer),
      shownDuring: () => this.context.shownDuring(),
      original: this.first?.simulation,
    });
  }
}
