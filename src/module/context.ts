import { canBeTap, type Params, tapName } from "../settings/param-types.ts";
import { isActive, nestedSetups, type Setup } from "../settings/setup.ts";
import type { Pipe } from "../stream/pipe.ts";
import { restingValue, Tap, type Values } from "../stream/tap.ts";
import { hashText } from "../support/random.ts";
import type { Link, Module } from "./define-module.ts";
import { ModuleContext } from "./module-context.ts";
import type { Child } from "./param.ts";
import { Simulation } from "./simulation.ts";
import type { Stage } from "./stage.ts";

/** What a context hands down to its children. */
export interface Origin {
  /** In place of the demo's seed. */
  readonly seed?: number;
  /** The time before which its simulations do not run. */
  readonly start?: number;
}

/** A module at a path. Its pipes and children exist at once; its memory is made when it is first needed. */
export class Context implements Child {
  readonly module: Module;
  readonly seed: number;
  readonly taps: Tap[] = [];
  readonly pipes: readonly Pipe[];
  readonly children = new Set<Context>();
  readonly link: Link | undefined;
  /** Updated in place by `read`. */
  readonly values: Values;
  /** For an item of a list: the defaults of the list's settings that the module's own keys hide. */
  hiddenDefaults: Values | undefined;
  state: unknown;
  simulation: Simulation | undefined;
  /** Whether it is being drawn now, which a ref to it would make a cycle. */
  drawing = false;
  /** The serial number of the last recording that drew it. */
  lastRecording = 0;
  private readonly childrenByKey = new Map<string, Context[]>();
  /** Most taps rest at their settings, and need reading again only when the stream has changed. */
  private movingTaps: readonly Tap[] = [];
  private readRevision = -1;
  private resources: ModuleContext | undefined;
  private status: "new" | "loading" | "ready" | "destroyed" | { readonly error: unknown } = "new";

  constructor(
    readonly stage: Stage,
    readonly setup: Setup,
    readonly path: string,
    readonly parent: Context | undefined,
    readonly origin: Required<Origin>,
  ) {
    this.module = setup.schema as Module;
    this.seed = hashText(origin.seed, path);
    for (const [key, param] of Object.entries(setup.params)) {
      const name = tapName(key, param);
      if (name === undefined || !canBeTap(param) || !isActive(param, setup)) continue;
      this.taps.push(new Tap(key, param, setup.settings[key], `${path}/${name}`, this.seed, stage.stream));
    }
    this.pipes = this.taps.flatMap((tap) => tap.pipes);
    stage.stream.add(path, this, this.pipes);
    this.addDeclaredChildren();
    this.values = this.restingValues();
    this.link = this.module.follows?.(this.values);
  }

  /** The module's values with no driver applied, as a new object. */
  restingValues(): Values {
    const { params, settings } = this.setup;
    return Object.fromEntries(
      Object.entries(params).map(([key, param]) => {
        if (param.kind === "module") return [key, this.childrenByKey.get(key)?.[0]];
        if (param.kind === "modules") return [key, this.childrenByKey.get(key) ?? []];
        return [key, canBeTap(param) ? restingValue(param, settings[key]) : settings[key]];
      }),
    );
  }

  read(seconds: number): Values {
    const { revision } = this.stage.stream;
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

  addChild(setup: Setup, relativePath: string, origin?: Origin): Context {
    const child = new Context(this.stage, setup, `${this.path}/${relativePath}`, this, { ...this.origin, ...origin });
    this.children.add(child);
    return child;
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
    this.stage.stream.remove(this.path, this.pipes);
    this.stage.afterFrame(() => this.resources?.releaseAll());
  }

  private addDeclaredChildren(): void {
    for (const { key, setup, path } of nestedSetups(this.setup)) {
      const param = this.setup.params[key];
      if (!param || param.kind === "setups" || !isActive(param, this.setup) || setup.schema.name === "none") continue;
      const siblings = this.childrenByKey.get(key) ?? [];
      const child = this.addChild(setup, path);
      if (param.kind === "modules") child.hiddenDefaults = hiddenDefaults(param.each ?? {}, setup);
      siblings.push(child);
      this.childrenByKey.set(key, siblings);
    }
  }

  private create(): void {
    const resources = new ModuleContext(this);
    this.resources = resources;
    this.status = "loading";
    const succeed = (state: unknown): void => {
      this.state = state;
      this.simulation = this.module.simulation && new Simulation(this, this.module.simulation, resources.state);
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
      if (state instanceof Promise) this.stage.waitFor(state.then(ifAlive(succeed), ifAlive(fail)));
      else succeed(state);
    } catch (error) {
      fail(error);
    }
  }
}

function hiddenDefaults(each: Params, item: Setup): Values | undefined {
  const hidden = Object.entries(each).filter(([key]) => key in item.schema.params);
  const defaults = hidden.map(([key, param]) => [
    key,
    canBeTap(param) ? restingValue(param, undefined) : param.default,
  ]);
  return hidden.length > 0 ? Object.fromEntries(defaults) : undefined;
}
