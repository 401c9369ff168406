import { DrawFailure } from "../render/draw-failure.ts";
import type { Picture } from "../render/picture.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Catalog } from "../settings/param-types.ts";
import type { Setup } from "../settings/setup.ts";
import { Stream } from "../stream/stream.ts";
import { InputError, type Report, TaplineError } from "../support/errors.ts";
import type { Assets } from "./assets.ts";
import { CheckpointStore, DEFAULT_CHECKPOINT_BYTES } from "./checkpoint-store.ts";
import { Context } from "./context.ts";
import type { Link } from "./define-module.ts";
import type { Frame } from "./frame.ts";
import { drawStatus } from "./message.ts";
import type { Profile } from "./profile.ts";
import { type Problem, Recorder } from "./recorder.ts";
import { ALWAYS, type Span } from "./step-schedule.ts";

export interface StageOptions {
  readonly renderer: Renderer;
  readonly catalog: Catalog;
  readonly assets: Assets;
  readonly seed: number;
  readonly report: Report;
  readonly checkpointBytes?: number;
}

/** What a sequencer tells the stage. */
export interface Direction {
  findScene(slotOrLabel: string): Context | undefined;
  /** When a context is shown, in order and without overlaps: its simulations run only then. */
  shownDuring(context: Context): readonly Span[];
}

export interface DrawOptions {
  /** Milliseconds that simulations may spend catching up. Without it they go all the way. */
  readonly budget?: number;
  readonly profile?: Profile;
}

/** How a frame turned out. It is valid until the next is drawn. */
export interface Outcome {
  /** A module is still loading, and was left out. */
  readonly loading: boolean;
  /** Below 1 while a simulation is catching up. */
  readonly progress: number;
  readonly problems: readonly Problem[];
}

/** Records the whole picture. */
export type Script = (frame: Frame, recorder: Recorder) => void;

/** Where contexts live and frames are drawn. Several stages may share a renderer. */
export class Stage {
  readonly stream = new Stream<Context>();
  readonly renderer: Renderer;
  readonly assets: Assets;
  readonly report: Report;
  readonly checkpoints: CheckpointStore;
  /** Changing these two affects only contexts mounted afterwards. */
  catalog: Catalog;
  seed: number;
  direction: Direction | undefined;
  private readonly recorder: Recorder;
  private readonly loads = new Set<Promise<unknown>>();
  private readonly cleanUps: (() => void)[] = [];
  private drawing = false;

  constructor(options: StageOptions) {
    this.renderer = options.renderer;
    this.catalog = options.catalog;
    this.assets = options.assets;
    this.seed = options.seed;
    this.report = options.report;
    this.checkpoints = new CheckpointStore(options.checkpointBytes ?? DEFAULT_CHECKPOINT_BYTES);
    this.recorder = new Recorder(this);
  }

  /** An empty stage with the same means, for work out of sight: it reports nothing and keeps no checkpoints. */
  backstage(): Stage {
    const { renderer, catalog, assets, seed } = this;
    return new Stage({ renderer, catalog, assets, seed, report: () => {}, checkpointBytes: 0 });
  }

  /** Makes a context tree at `PLACE/NAME`. It lasts until its `destroy`. */
  mount(setup: Setup, place: string): Context {
    return new Context(this, setup, `${place}/${setup.schema.name}`, undefined, { seed: this.seed, start: 0 });
  }

  /** Draws the frame at a time, at once: what is not ready is left out, and what fails becomes a message. */
  draw(picture: Picture, time: number, script: Script, options?: DrawOptions): Outcome {
    const { recorder } = this;
    const deadline = performance.now() + (options?.budget ?? Number.POSITIVE_INFINITY);
    if (recorder.trapped.size > 0) recorder.trapped.clear();
    this.drawing = true;
    try {
      while (!this.attempt(picture, time, script, deadline, options?.profile));
    } finally {
      this.renderer.list.close();
      this.drawing = false;
      while (this.cleanUps.length > 0) this.cleanUps.pop()?.();
    }
    return recorder;
  }

  /** Draws the exact frame, waiting for whatever loads. Throws where a module fails. */
  async drawExactly(picture: Picture, time: number, script: Script, profile?: Profile): Promise<Outcome> {
    for (;;) {
      const outcome = this.draw(picture, time, script, profile && { profile });
      const failure = outcome.problems.find((problem) => "error" in problem);
      if (failure) throw failureOf(failure, time);
      if (!outcome.loading) return outcome;
      await this.loaded();
    }
  }

  /** Resolves when no module is loading. */
  async loaded(): Promise<void> {
    while (this.loads.size > 0) await Promise.all(this.loads);
  }

  waitFor(load: Promise<unknown>): void {
    const tracked = load.finally(() => this.loads.delete(tracked));
    this.loads.add(tracked);
  }

  /** Frees memory now, or if a frame is being drawn, once its operations have run. */
  afterFrame(cleanUp: () => void): void {
    if (this.drawing) this.cleanUps.push(cleanUp);
    else cleanUp();
  }

  resolveLink(link: Link): Context | undefined {
    return "scene" in link ? this.direction?.findScene(link.scene) : this.stream.contexts.get(link.path);
  }

  shownDuring(context: Context): readonly Span[] {
    return this.direction?.shownDuring(context) ?? ALWAYS;
  }

  private attempt(picture: Picture, time: number, script: Script, deadline: number, profile?: Profile): boolean {
    const { recorder } = this;
    const frame = recorder.begin(picture, time, deadline, profile);
    script(frame, recorder);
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
