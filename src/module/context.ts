import { type Lineage, lineageOf } from "../settings/lineage.ts";
import { canBeTap, type Params, tapName } from "../settings/param-types.ts";
import { isActive, nestedSetups, type Setup } from "../settings/setup.ts";
import type { Pipe } from "../stream/pipe.ts";
import type { Stream } from "../stream/stream.ts";
import { restingValue, Tap, type Values } from "../stream/tap.ts";
import { hashText } from "../support/random.ts";
import type { CheckpointStore } from "./checkpoint-store.ts";
import type { Link, Module } from "./define-module.ts";
import { Instance } from "./instance.ts";
import type { ModuleServices, Origin } from "./module-context.ts";
import type { Child } from "./param.ts";
import type { Simulation } from "./simulation.ts";
import type { Span } from "./step-schedule.ts";

/** The most times at which one frame may draw a context. Each costs a copy of the module's memory. */
const MAXIMUM_TIMES = 64;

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
  /** The times that a context has at the first cut between two times of the timeline that brings it into sight. */
  timesAtCut?(context: Context, from: number, to: number): readonly number[];
}

/** Where a context stands in the demo. */
export interface Position extends Required<Origin> {
  readonly path: string;
  readonly timeline: Timeline;
  readonly parent?: Context;
  /** Whether its parent made it while playing, as opposed to naming it in its settings. */
  readonly spawned?: boolean;
  readonly spawner?: Instance | undefined;
  readonly copy?: boolean;
  readonly unlisted?: boolean;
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
  /** Whether it, or a context around it, was spawned by a further instance. The stream lists the first one's at its path. */
  readonly isUnlisted: boolean;
  /** Where an item of a list has a setting with the name of one of the list's, the list sees these defaults instead. */
  hiddenDefaults: Values | undefined;
  /** Whether it is being drawn now, which a ref to it would make a cycle. */
  drawing = false;
  /** The serial number of the last recording that drew it. */
  lastRecording = 0;
  private readonly childrenByKey = new Map<string, Context[]>();
  private readonly first: Instance;
  private readonly instances: Instance[];
  /** The values that `followsAt` is given, apart from those of any draw. */
  private clock: Instance | undefined;
  private isDestroyed = false;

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
    this.isUnlisted = position.unlisted ?? false;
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
    if (this.isUnlisted) stream.addUnlisted(this.pipes);
    else stream.add(path, this, this.pipes);
    this.addDeclaredChildren();
    this.first = new Instance(this, services);
    this.instances = [this.first];
    this.link = this.module.follows?.(this.values);
  }

  get values(): Values {
    return this.first.values;
  }

  get state(): unknown {
    return this.first.state;
  }

  get simulation(): Simulation | undefined {
    return this.first.simulation;
  }

  /** The module's values with no driver applied, as a new object. */
  restingValues(): Values {
    return restingValues(this.setup, this.childrenByKey);
  }

  /** The time before which its simulations do not run. */
  get start(): number {
    return this.position.start;
  }

  /** The instance that made its `spawnedRoot`. */
  get spawner(): Instance | undefined {
    return this.position.spawner;
  }

  /** Whether its module's `create` has finished. */
  get isReady(): boolean {
    return this.first.isReady;
  }

  shownDuring(): readonly Span[] {
    return this.position.timeline.shownDuring(this);
  }

  timesAtCut(from: number, to: number): readonly number[] {
    return this.position.timeline.timesAtCut?.(this, from, to) ?? [];
  }

  /** The context that a link names, whatever has been drawn. */
  find(link: Link): Context | undefined {
    if ("scene" in link) return this.position.timeline.findScene(link.scene);
    for (let around: Context | undefined = this; around?.isUnlisted; around = around.parent) {
      if (!around.position.copy || !`${link.path}/`.startsWith(`${around.path}/`)) continue;
      return [...around.tree()].find(({ path }) => path === link.path);
    }
    return this.services.stream.contexts.get(link.path);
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

  /** Whether it may draw what it follows at another time than its own. */
  get retimes(): boolean {
    if (!this.module.followsAt) return false;
    const own = this.taps.filter(({ key }) => key in this.module.params);
    const isDriven = own.some(({ pipes }) => pipes.some(({ driverKind }) => driverKind !== "setting"));
    return isDriven || this.followedTime(0) !== 0 || this.followedTime(1) !== 1;
  }

  /** The time at which it draws what it follows. */
  followedTime(seconds: number): number {
    if (!this.module.followsAt) return seconds;
    this.clock ??= new Instance(this, this.services);
    return this.module.followsAt(this.clock.read(seconds), seconds);
  }

  /** The instance that a recording uses for a time. The first time that it asks for gets the first instance. */
  instanceAt(recording: number, time: number): Instance {
    const { instances } = this;
    let free: Instance | undefined;
    for (const instance of instances) {
      if (instance.recording !== recording) free ??= instance;
      else if (instance.time === time) return instance;
    }
    if (!free && instances.length === MAXIMUM_TIMES) {
      throw new Error(`it is drawn at more than the limit of ${MAXIMUM_TIMES} times in one frame. Use fewer refs.`);
    }
    if (!free) instances.push(new Instance(this, this.services, this.first));
    return (free ?? (instances.at(-1) as Instance)).claim(recording, time);
  }

  /** Keeps an instance from a recording's other times. It is the one for `time` too, unless that has one already. */
  reserve(instance: Instance, recording: number, time: number): void {
    if (instance.recording === recording) return;
    const isTaken = this.instances.some((other) => other.recording === recording && other.time === time);
    instance.claim(recording, isTaken ? Number.NaN : time);
  }

  read(seconds: number): Values {
    return this.first.read(seconds);
  }

  /** Runs the module's `create` if it has not run. False while that is loading; throws what it threw. */
  prepare(): boolean {
    return this.first.prepare();
  }

  /** After a stop in the middle of this context's work, leaves it fit to be drawn again. */
  unwind(): void {
    this.drawing = false;
    for (const instance of this.instances) instance.unwind();
    for (const child of this.children) if (child.isUnlisted) child.unwind();
  }

  /** What a further instance spawns is a copy, which may share its path with what the first one has spawned. */
  spawn(setup: Setup, relativePath: string, origin?: Origin, spawner = this.first): Context {
    const copy = spawner !== this.first;
    const unlisted = copy || this.isUnlisted;
    return this.addChild(setup, relativePath, { ...origin, spawned: true, spawner, copy, unlisted });
  }

  /** This context and all within it but copies, parents first. */
  *tree(): Generator<Context> {
    yield this;
    for (const child of this.children) if (!child.position.copy) yield* child.tree();
  }

  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    for (const child of this.children) child.destroy();
    this.parent?.children.delete(this);
    for (const instance of this.instances) instance.destroy();
    if (!this.isUnlisted) this.services.stream.remove(this.path, this.pipes);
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
      const child = this.addChild(setup, path, { spawned: false, copy: false });
      if (param.kind === "modules") child.hiddenDefaults = hiddenDefaults(param.each ?? {}, setup);
      siblings.push(child);
      this.childrenByKey.set(key, siblings);
    }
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
