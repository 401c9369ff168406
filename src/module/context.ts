import { type Lineage, lineageOf } from "../settings/lineage.ts";
import { canBeTap, type Params, tapName } from "../settings/param-types.ts";
import { isActive, nestedSetups, type Setup } from "../settings/setup.ts";
import type { Pipe } from "../stream/pipe.ts";
import type { Stream } from "../stream/stream.ts";
import { restingValue, Tap, type Values } from "../stream/tap.ts";
import { hashText } from "../support/random.ts";
import type { CheckpointStore } from "./checkpoint-store.ts";
import type { Link, Module } from "./define-module.ts";
import { ModuleContext, type ModuleServices, type Origin } from "./module-context.ts";
import type { Child } from "./param.ts";
import { Simulation } from "./simulation.ts";
import { Step } from "./step.ts";
import type { Span } from "./step-schedule.ts";

export interface ContextServices extends ModuleServices {
  readonly stream: Stream<Context>;
  readonly checkpoints: CheckpointStore;
  /** Makes exact frames wait for a module that is loading. */
  waitFor(load: Promise<unknown>): void;
}

/** What a context needs to know of the scenes around it. */
export interface Timeline {
  findScene(slotOrLabel: string): Context | undefined;
  /** When a context is shown, in order and without overlaps. Its simulation runs only then. */
  shownDuring(context: Context): readonly Span[];
}

/** Where a context stands in the demo. */
export interface Position extends Required<Origin> {
  readonly path: string;
  readonly timeline: Timeline;
  readonly parent?: Context;
  /** Whether its parent made it while playing, as opposed to naming it in its settings. */
  readonly spawned?: boolean;
}

/** A module at a path. Its pipes and children exist at once; its memory is made when it is first needed. */
export class Context implements Child {
  readonly path: string;
  readonly parent: Context | undefined;
  /** The nearest context that was spawned, among this one and those around it. Undefined for most. */
  readonly spawnedRoot: Context | undefined;
  readonly module: Module;
  readonly lineage: Lineage;
  readonly seed: number;
  readonly taps: Tap[] = [];
  readonly pipes: readonly Pipe[];
  readonly children = new Set<Context>();
  readonly link: Link | undefined;
  /** The values that `draw` gets. `read` updates them in place. */
  readonly values: Values;
  /** Where an item of a list has a setting with the name of one of the list's, the list sees these defaults instead. */
  hiddenDefaults: Values | undefined;
  state: unknown;
  simulation: Simulation | undefined;
  /** Whether it is being drawn now, which a ref to it would make a cycle. */
  drawing = false;
  /** The serial number of the last recording that drew it. */
  lastRecording = 0;
  private readonly childrenByKey = new Map<string, Context[]>();
  /** The taps that change with time. The others need reading again only when the stream has changed. */
  private movingTaps: readonly Tap[] = [];
  private readRevision = -1;
  private resources: ModuleContext | undefined;
  private status: "new" | "creating" | "loading" | "ready" | "destroyed" | { readonly error: unknown } = "new";

  constructor(
    readonly setup: Setup,
    private readonly position: Position,
    private readonly services: ContextServices,
  ) {
    const { path, parent, seed, spawned } = position;
    const { stream } = services;
    this.path = path;
    this.parent = parent;
    this.spawnedRoot = spawned ? this : parent?.spawnedRoot;
    this.module = setup.schema as Module;
    this.lineage = lineageOf(setup, this.module.name, path, parent);
    this.seed = hashText(seed, this.lineage.seed);
    for (const [key, param] of Object.entries(setup.params)) {
      const name = tapName(key, param);
      if (name === undefined || !canBeTap(param) || !isActive(param, setup)) continue;
      this.taps.push(new Tap(key, param, setup.settings[key], `${path}/${name}`, this.seed, stream));
    }
    this.pipes = this.taps.flatMap((tap) => tap.pipes);
    if (this.lineage.keys !== path) {
      for (const pipe of this.pipes) pipe.trackPath = this.lineage.keys + pipe.path.slice(path.length);
    }
    stream.add(path, this, this.pipes);
    this.addDeclaredChildren();
    this.values = this.restingValues();
    this.link = this.module.follows?.(this.values);
  }

  /** The module's values with no driver applied, as a new object. */
  restingValues(): Values {
    return restingValues(this.setup, this.childrenByKey);
  }

  /** The time before which its simulations do not run. */
  get start(): number {
    return this.position.start;
  }

  /** Whether its module's `create` has finished. */
  get isReady(): boolean {
    return this.status === "ready";
  }

  shownDuring(): readonly Span[] {
    return this.position.timeline.shownDuring(this);
  }

  /** The context that a link names, whatever has been drawn. */
  find(link: Link): Context | undefined {
    return "scene" in link
      ? this.position.timeline.findScene(link.scene)
      : this.services.stream.contexts.get(link.path);
  }

  /**
   * The context that this one follows in a recording, or with none given, in all of them. A spawned context may be left
   * over from an earlier frame. Its spawner and the contexts within it always find it; others only after the recording
   * has drawn it.
   */
  targetIn(recording?: number): Context | undefined {
    const target = this.link && this.find(this.link);
    const root = target?.spawnedRoot;
    if (!root || root.parent === this || this.path.startsWith(`${root.path}/`)) return target;
    return root.lastRecording === recording ? target : undefined;
  }

  read(seconds: number): Values {
    const { revision } = this.services.stream;
    for (const tap of revision === this.readRevision ? this.movingTaps : this.taps) tap.read(seconds, this.values);
    if (revision !== this.readRevision) this.movingTaps = this.taps.filter((tap) => tap.moves);
    this.readRevision = revision;
    return this.values;
  }

  /** Runs the module's `create` if it has not run. False while that is loading; throws what it threw. */
  prepare(): boolean {
    if (this.status === "new") this.create();
    if (typeof this.status === "object") throw this.status.error;
    return this.status === "ready";
  }

  /** After a stop in the middle of this context's work, leaves it fit to be drawn again. */
  unwind(): void {
    this.drawing = false;
    if (this.status !== "creating") return;
    this.status = "new";
    for (const child of this.children) if (child.spawnedRoot === child) child.destroy();
    this.resources?.releaseAll();
  }

  spawn(setup: Setup, relativePath: string, origin?: Origin): Context {
    return this.addChild(setup, relativePath, { ...origin, spawned: true });
  }

  despawn(child: Context): void {
    child.destroy();
  }

  /** This context and all within it, parents first. */
  *tree(): Generator<Context> {
    yield this;
    for (const child of this.children) yield* child.tree();
  }

  destroy(): void {
    if (this.status === "destroyed") return;
    this.status = "destroyed";
    for (const child of this.children) child.destroy();
    this.parent?.children.delete(this);
    this.simulation?.dispose();
    this.services.stream.remove(this.path, this.pipes);
    this.services.afterFrame(() => this.resources?.releaseAll());
  }

  private addChild(setup: Setup, relativePath: string, changes: Partial<Position>): Context {
    const position = { ...this.position, ...changes, path: `${this.path}/${relativePath}`, parent: this };
    const child = new Context(setup, position, this.services);
    this.children.add(child);
    return child;
  }

  private addDeclaredChildren(): void {
    for (const { key, setup, path } of nestedSetups(this.setup)) {
      const param = this.setup.params[key];
      if (!param || param.kind === "setups" || !isActive(param, this.setup) || setup.schema.name === "none") continue;
      const siblings = this.childrenByKey.get(key) ?? [];
      const child = this.addChild(setup, path, { spawned: false });
      if (param.kind === "modules") child.hiddenDefaults = hiddenDefaults(param.each ?? {}, setup);
      siblings.push(child);
      this.childrenByKey.set(key, siblings);
    }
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
      const state = this.module.create?.(resources, this.restingValues());
      this.status = "loading";
      if (state instanceof Promise) this.services.waitFor(state.then(ifAlive(succeed), ifAlive(fail)));
      else succeed(state);
    } catch (error) {
      fail(error);
    }
  }

  private createSimulation(resources: ModuleContext): Simulation | undefined {
    const { simulation: declaration } = this.module;
    if (!declaration) return undefined;
    const { stream, checkpoints, renderer } = this.services;
    const { start } = this;
    return new Simulation({
      ...{ declaration, stream, checkpoints, start, state: this.state, arrays: resources.state, taps: this.taps },
      values: this.restingValues(),
      step: new Step(this.seed, renderer),
      shownDuring: () => this.shownDuring(),
    });
  }
}

/** A setup's values with no driver applied. `children` holds the contexts of its modules, by their keys. */
export function restingValues({ params, settings }: Setup, children?: ReadonlyMap<string, Context[]>): Values {
  return Object.fromEntries(
    Object.entries(params).map(([key, param]) => {
      if (param.kind === "module") return [key, children?.get(key)?.[0]];
      if (param.kind === "modules") return [key, children?.get(key) ?? []];
      return [key, canBeTap(param) ? restingValue(param, settings[key]) : settings[key]];
    }),
  );
}

function hiddenDefaults(each: Params, item: Setup): Values | undefined {
  const hidden = Object.entries(each).filter(([key]) => key in item.schema.params);
  const defaults = hidden.map(([key, param]) => [
    key,
    canBeTap(param) ? restingValue(param, undefined) : param.default,
  ]);
  return hidden.length > 0 ? Object.fromEntries(defaults) : undefined;
}
