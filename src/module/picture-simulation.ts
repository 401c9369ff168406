import type { Size } from "../render/picture.ts";
import type { Environment } from "../stream/driver.ts";
import type { Context, ContextServices } from "./context.ts";
import type { Frame } from "./frame.ts";
import type { Instance } from "./instance.ts";
import { reachableFrom } from "./links.ts";
import type { Recorder, Retimed } from "./recorder.ts";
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
  private retimed: Retimed | undefined;
  /** The revisions of the keys that it reads through refs, at times that its digests do not cover. */
  private shiftedKeys = 0;
  private failure: { readonly error: unknown } | undefined;
  private isDisposed = false;

  constructor(
    private readonly instance: Instance,
    private readonly size: Size,
    private readonly state: PictureState,
    private readonly services: PictureServices,
  ) {}

  /** Brings the state to the frame's time and then calls `show`, unless the frame is being recorded only for a step. */
  draw(frame: Frame, show: () => void): void {
    const { recorder, replayer } = this.services;
    if (this.failure) throw this.failure.error;
    recorder.keepsSize = true;
    if (!replayer.isCapturing(this)) this.noteTime(frame.time - replayer.time, recorder.retimed);
    if (this.state.reads === "nothing") {
      if (!recorder.holdsStill) recorder.progress = Math.min(recorder.progress, this.advanceTo(frame.time));
      show();
    } else if (replayer.isCapturing(this)) {
      this.state.capture(frame);
      recorder.isCut = true;
    } else {
      if (replayer.progressOf(this) !== undefined) show();
      // Under a ref, the next frame does not tell the time that it will be wanted at.
      if (!this.retimed) replayer.expect(this);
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

  get instances(): readonly Instance[] {
    const instances = [this.instance];
    for (const { context } of instances) if (context.spawner) instances.push(context.spawner);
    return instances;
  }

  dispose(): void {
    this.isDisposed = true;
    this.simulation?.dispose();
  }

  private noteTime(lead: number, retimed: Retimed | undefined): void {
    const before = this.retimed;
    const isSame = (["target", "width", "height"] as const).every((key) => retimed?.[key] === before?.[key]);
    if (lead !== this.lead || !isSame) this.services.replayer.forget(this);
    this.lead = lead;
    this.retimed = retimed;
    if (isSame || this.state.reads !== "below") return;
    // Under a ref, what is below is what the ref's target draws, so the steps so far may have read other pictures.
    this.revision = -1;
    this.sources = [];
  }

  private advanceTo(seconds: number): number {
    const { deadline } = this.services.recorder;
    return this.current().advanceTo(seconds + 1 / STEPS_A_SECOND, deadline, this.retimed !== undefined);
  }

  /** The simulation starts again where the music, the tempo or any module that it reads has been replaced. */
  private current(): Simulation {
    const { state, services } = this;
    const { context } = this.instance;
    const { stream, checkpoints, renderer } = services;
    if (this.simulation && this.revision === stream.revision) return this.simulation;
    this.revision = stream.revision;
    const sources = this.findSources();
    const isSame = sources.length === this.sources.length && sources.every((one, at) => one === this.sources[at]);
    const shifted = sources.some(({ retimes }) => retimes) ? sources.flatMap(({ pipes }) => pipes) : [];
    const shiftedKeys = shifted.reduce((sum, { track }) => sum + (track?.revision ?? 0), 0);
    const isValid = isSame && this.environment === stream.environment && this.shiftedKeys === shiftedKeys;
    if (this.simulation && isValid) return this.simulation;
    this.shiftedKeys = shiftedKeys;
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
    const { instance, size, state, retimed } = this;
    this.stepTime = time;
    if (state.reads === "nothing") return true;
    const { replayer, recorder } = this.services;
    const part = state.reads === "below" ? retimed : { ...size, target: instance.context };
    const drawPart = (frame: Frame): void => {
      recorder.retimed = retimed;
      frame.offscreen(part?.width, part?.height).draw(part?.target);
    };
    const isReady = replayer.replay(this, time, part && drawPart);
    return isReady && state.isUsable();
  }

  /** The contexts that a step can depend on. What they spawn follows from their settings. */
  private findSources(): Context[] {
    const { state, services } = this;
    const { context } = this.instance;
    const scenes = state.reads === "below" ? [...services.stream.contexts.values()].filter((one) => !one.parent) : [];
    const trees = [context, ...scenes].map(reachableFrom).filter((tree) => tree.has(context));
    const reached = new Set(state.reads === "nothing" ? [context] : trees.flatMap((tree) => [...tree]));
    return [...reached].filter(({ spawnedRoot }) => !spawnedRoot || spawnedRoot === context.spawnedRoot);
  }
}
