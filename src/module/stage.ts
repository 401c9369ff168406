import { DrawFailure } from "../render/draw-failure.ts";
import type { Picture } from "../render/picture.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Catalog } from "../settings/param-types.ts";
import type { Setup } from "../settings/setup.ts";
import { Stream } from "../stream/stream.ts";
import { InputError, type Report, TaplineError } from "../support/errors.ts";
import type { Assets } from "./assets.ts";
import { CheckpointStore, DEFAULT_CHECKPOINT_BYTES } from "./checkpoint-store.ts";
import { Context, type ContextServices, type Timeline } from "./context.ts";
import type { Module } from "./define-module.ts";
import type { Frame } from "./frame.ts";
import { Insider } from "./insider.ts";
import type { Instance } from "./instance.ts";
import { drawStatus } from "./message.ts";
import type { Outcome, Problem } from "./outcome.ts";
import type { Profile } from "./profile.ts";
import type { ReadAhead } from "./read-ahead.ts";
import { Recorder } from "./recorder.ts";
import { Replayer } from "./replayer.ts";
import { ALWAYS } from "./step-schedule.ts";
import { Watchdog } from "./watchdog.ts";

export type { Outcome };

export interface StageOptions {
  readonly renderer: Renderer;
  readonly catalog: Catalog;
  readonly assets: Assets;
  readonly seed: number;
  readonly report: Report;
  readonly checkpointBytes?: number;
}

export interface DrawOptions {
  /** Milliseconds that simulations may spend catching up. Without it they go all the way. */
  readonly budget?: number;
  readonly profile?: Profile;
  /** Whether the frame only warms the demo up, and so need not be exact. */
  readonly isRehearsal?: boolean;
}

const SLICE_MILLISECONDS = 250;

/** With no scenes around it, a module is shown all the time. */
const NO_SCENES: Timeline = { findScene: () => undefined, shownDuring: () => ALWAYS };

/** Makes contexts and draws frames of them. Several stages may share a renderer. */
export class Stage {
  readonly stream = new Stream<Context>();
  readonly renderer: Renderer;
  readonly assets: Assets;
  readonly checkpoints: CheckpointStore;
  private readonly services: ContextServices;
  private readonly recorder: Recorder;
  private readonly replayer: Replayer;
  private readonly watchdog: Watchdog;
  private readonly loads = new Set<Promise<unknown>>();
  private readonly readers = new Set<ReadAhead>();
  private readonly cleanUps: (() => void)[] = [];
  private drawing = false;
  /** Only authors' modules are watched for loops, since watching costs a little in each frame. */
  private watched = false;

  /** `front` is the stage that this one works behind, if any. */
  constructor(
    private options: StageOptions,
    private readonly front?: Stage,
  ) {
    const { renderer, assets, report, checkpointBytes = DEFAULT_CHECKPOINT_BYTES } = options;
    this.renderer = renderer;
    this.assets = assets;
    this.checkpoints = new CheckpointStore(checkpointBytes);
    this.watchdog = front?.watchdog ?? new Watchdog(renderer);
    this.recorder = new Recorder(renderer, this.stream, this.watchdog);
    this.replayer = new Replayer(this.recorder);
    this.configure({});
    this.services = {
      ...{ renderer, assets, report, stream: this.stream, checkpoints: this.checkpoints },
      catalog: () => this.catalog,
      waitFor: (load) => this.waitFor(load),
      insiderOf: (instance) => {
        const services = { ...this.services, recorder: this.recorder, replayer: this.replayer };
        return new Insider(instance as Instance, services, services.waitFor, this.readers);
      },
      afterFrame: (cleanUp) => (this.drawing ? this.cleanUps.push(cleanUp) : cleanUp()),
    };
  }

  get catalog(): Catalog {
    return this.options.catalog;
  }

  get seed(): number {
    return this.options.seed;
  }

  /** Gives the contexts that are mounted from here on other modules or another seed. */
  configure(changes: Partial<Pick<StageOptions, "catalog" | "seed">>): void {
    this.options = { ...this.options, ...changes };
    this.watched ||= this.catalog.all().some((schema) => (schema as Module).authored);
  }

  /** An empty stage with the same means, for work out of sight: it reports nothing and keeps no checkpoints. */
  backstage(): Stage {
    return new Stage({ ...this.options, report: () => {}, checkpointBytes: 0 }, this);
  }

  /** Makes a context tree at `PLACE/NAME`. It lasts until its `destroy`. */
  mount(setup: Setup, place: string, timeline = NO_SCENES): Context {
    const position = { path: `${place}/${setup.schema.name}`, seed: this.seed, start: 0, timeline };
    const root = new Context(setup, position, this.services);
    if (!this.front) for (const { module } of root.tree()) this.watchdog.forgive(module);
    return root;
  }

  /** Does work for a context outside any frame, such as preparing it. Throws where its module had to be stopped. */
  workOn(context: Context, work: () => void): void {
    this.runWatched(() => {
      const stopped = this.watchdog.errorOf(context.module);
      if (stopped) throw stopped;
      work();
    }, context);
  }

  /** Draws the frame at a time, at once: what is not ready is left out, and what fails becomes a message. */
  draw(picture: Picture, time: number, record: (frame: Frame) => void, options?: DrawOptions): Outcome {
    const { recorder } = this;
    const deadline = performance.now() + (options?.budget ?? Number.POSITIVE_INFINITY);
    if (recorder.trapped.size > 0) recorder.trapped.clear();
    for (const reader of this.readers) reader.beforeFrame(time, options?.isRehearsal ?? false);
    this.drawing = true;
    try {
      this.runWatched(() => {
        this.replayer.drawFrame(time, record, (at, recordAt) => {
          while (!this.attempt(picture, at, recordAt, deadline, options?.profile));
        });
      });
    } finally {
      this.renderer.list.close();
      this.drawing = false;
      while (this.cleanUps.length > 0) this.cleanUps.pop()?.();
    }
    return recorder;
  }

  /**
   * Draws the exact frame, waiting for whatever loads. Throws where a module fails. A long catch-up is made in slices,
   * and `between` hears the share done after each.
   */
  async drawExactly(
    picture: Picture,
    time: number,
    record: (frame: Frame) => void,
    profile?: Profile,
    between?: (progress: number) => Promise<void>,
  ): Promise<Outcome> {
    // Waiting first spares drawing the frame twice.
    for (const reader of this.readers) await reader.awaited();
    for (;;) {
      const outcome = this.draw(picture, time, record, { profile, budget: SLICE_MILLISECONDS });
      const failure = outcome.problems.find((problem) => "error" in problem);
      if (failure) throw failureOf(failure, time);
      if (outcome.loading) await this.loaded();
      else if (outcome.progress < 1) await between?.(outcome.progress);
      else return outcome;
    }
  }

  /** Call it after the last frame, so that the process does not wait for what was being read ahead. */
  stopReading(): void {
    for (const reader of this.readers) reader.close?.();
  }

  /** Resolves when no module is loading. */
  async loaded(): Promise<void> {
    while (this.loads.size > 0) await Promise.all(this.loads);
  }

  private waitFor(load: Promise<unknown>): void {
    const tracked = load.finally(() => this.loads.delete(tracked));
    this.loads.add(tracked);
  }

  /** Runs work again after each stop, by when the module at fault is known. */
  private runWatched(work: () => void, worker?: Context): void {
    if (!this.watched) {
      work();
      return;
    }
    const unwind = (): Context | undefined => {
      for (const context of [...this.stream.contexts.values()]) context.unwind();
      return this.recorder.unwind() ?? worker;
    };
    while (!this.watchdog.run(work, unwind));
  }

  private attempt(
    picture: Picture,
    time: number,
    record: (frame: Frame) => void,
    deadline: number,
    profile?: Profile,
  ): boolean {
    const { recorder } = this;
    const frame = recorder.begin(picture, time, deadline, profile);
    record(frame);
    recorder.uncoverProblems(frame);
    if (recorder.progress < 1) drawStatus(frame, "Catching up", recorder.progress);
    try {
      this.renderer.list.execute(frame.snapshot(), picture);
      return true;
    } catch (error) {
      if (!(error instanceof DrawFailure) || !error.owner || recorder.trapped.has(error.owner)) throw error;
      recorder.trapped.set(error.owner, error.cause);
      return false;
    }
  }
}

/** Bad input, such as a missing image, stays bad input. */
function failureOf({ path, message, error }: Problem, time: number): TaplineError {
  const Kind = error instanceof InputError ? InputError : TaplineError;
  return new Kind(`${path} failed at ${time.toFixed(3)} s: ${message}`, { cause: error });
}
