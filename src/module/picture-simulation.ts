import type { Size } from "../render/picture.ts";
import type { Environment } from "../stream/driver.ts";
import type { Context, ContextServices } from "./context.ts";
import type { Frame } from "./frame.ts";
import { reachableFrom } from "./links.ts";
import type { Recorder } from "./recorder.ts";
import type { Replayed, Replayer } from "./replayer.ts";
import { type OutsideState, Simulation } from "./simulation.ts";
import { Step } from "./step.ts";
import { STEPS_A_SECOND } from "./step-schedule.ts";

/** A state that is a picture of some size, held outside our memory. */
export interface PictureState extends Omit<OutsideState, "pipes" | "prepare"> {
  /** The pictures that a step reads: none, those of the module's children, or also the one below it. */
  readonly reads: "nothing" | "children" | "below";
  /** False where the state can no longer be stepped. */
  isUsable(): boolean;
  /** Records what the next step reads. The frame is at that step's time. */
  capture(frame: Frame): void;
  step(index: number, time: number): void;
}

export interface PictureServices extends Pick<ContextServices, "stream" | "checkpoints" | "renderer"> {
  readonly recorder: Recorder;
  readonly replayer: Replayer;
}

/**
 * A simulation of one context at one size. Unlike other simulations it has taken the step at a frame's own time, as
 * that step is its picture.
 */
export class PictureSimulation implements Replayed {
  private simulation: Simulation | undefined;
  private sources: readonly Context[] = [];
  private environment: Environment | undefined;
  private revision = -1;
  private stepTime = 0;
  /** How far its own time is ahead of the frame's, as under a ref with an offset. */
  private lead = 0;
  private failure: { readonly error: unknown } | undefined;
  private isDisposed = false;

  constructor(
    private readonly context: Context,
    private readonly size: Size,
    private readonly state: PictureState,
    private readonly services: PictureServices,
  ) {}

  /** Brings the state to the frame's time and then calls `show`, unless the frame is being recorded only for a step. */
  draw(frame: Frame, show: () => void): void {
    const { recorder, replayer } = this.services;
    if (this.failure) throw this.failure.error;
    recorder.keepsSize = true;
    if (this.state.reads === "nothing") {
      if (!recorder.holdsStill) recorder.progress = Math.min(recorder.progress, this.advanceTo(frame.time));
      show();
    } else if (replayer.isCapturing(this)) {
      this.state.capture(frame);
      recorder.isCut = true;
    } else {
      this.lead = frame.time - replayer.time;
      if (replayer.progressOf(this) !== undefined) show();
      replayer.expect(this);
    }
  }

  catchUp(frameTime: number): number {
    if (this.isDisposed || this.failure) return 1;
    if (!this.state.isUsable()) return 0;
    try {
      return this.advanceTo(frameTime + this.lead);
    } catch (error) {
      // No module is being recorded that could be blamed, so it waits for this one's turn.
      this.failure = { error };
      return 1;
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.simulation?.dispose();
  }

  private advanceTo(seconds: number): number {
    return this.current().advanceTo(seconds + 1 / STEPS_A_SECOND, this.services.recorder.deadline);
  }

  /** The simulation starts again where the music, the tempo or any module that it reads has been replaced. */
  private current(): Simulation {
    const { context, state, services } = this;
    const { stream, checkpoints, renderer } = services;
    if (this.simulation && this.revision === stream.revision) return this.simulation;
    this.revision = stream.revision;
    const sources = this.findSources();
    const isSame = sources.length === this.sources.length && sources.every((one, at) => one === this.sources[at]);
    if (this.simulation && isSame && this.environment === stream.environment) return this.simulation;
    this.simulation?.dispose();
    if (this.simulation) state.reset();
    this.sources = sources;
    this.environment = stream.environment;
    this.simulation = new Simulation({
      ...{ stream, checkpoints, start: context.start, state: undefined, taps: [], values: {} },
      declaration: { step: ({ index }) => state.step(index, this.stepTime) },
      step: new Step(context.seed, renderer),
      shownDuring: () => context.shownDuring(),
      outside: { ...state, pipes: sources.flatMap(({ pipes }) => pipes), prepare: (time) => this.prepare(time) },
    });
    return this.simulation;
  }

  private prepare(time: number): boolean {
    const { context, size, state } = this;
    this.stepTime = time;
    if (state.reads === "nothing") return true;
    const alone = (frame: Frame): void => frame.offscreen(size.width, size.height).draw(context);
    const { replayer } = this.services;
    const isReady =
      state.reads === "below" ? replayer.replay(this, time - this.lead) : replayer.replay(this, time, alone);
    return isReady && state.isUsable();
  }

  /** The contexts that a step can depend on. What they spawn follows from their settings. */
  private findSources(): Context[] {
    const { context, state, services } = this;
    const scenes = state.reads === "below" ? [...services.stream.contexts.values()].filter((one) => !one.parent) : [];
    const trees = [context, ...scenes].map(reachableFrom).filter((tree) => tree.has(context));
    const reached = new Set(state.reads === "nothing" ? [context] : trees.flatMap((tree) => [...tree]));
    return [...reached].filter(({ spawnedRoot }) => !spawnedRoot || spawnedRoot === context.spawnedRoot);
  }
}
