import type { Pipe } from "../stream/pipe.ts";
import type { Stream } from "../stream/stream.ts";
import type { Tap, Values } from "../stream/tap.ts";
import type { Allocator } from "./allocator.ts";
import type { Checkpoint, CheckpointStore, OutsideCopy } from "./checkpoint-store.ts";
import type { Module } from "./define-module.ts";
import { SimulationInputs } from "./simulation-inputs.ts";
import type { Step } from "./step.ts";
import { type Span, STEPS_A_SECOND, StepSchedule } from "./step-schedule.ts";

const STEPS_BETWEEN_CHECKPOINTS = 60;
/** A frame takes this many steps however late it is, so that a catch-up always gains on playback. */
const LEAST_STEPS = 12;
/** The same for a state outside our memory, whose every step is a whole picture. */
const LEAST_OUTSIDE_STEPS = 2;

/** A state that is not in our memory, such as a shader's buffers. */
export interface OutsideState {
  /** What a copy of it costs. */
  readonly bytes: number;
  /** Every number that its steps depend on, as the timeline gives it. */
  readonly pipes: readonly Pipe[];
  /** Readies what the step at a time reads. False where that is not ready, which puts the step off. */
  prepare(time: number): boolean;
  save(): OutsideCopy;
  /** Goes back to before the first step. */
  reset(): void;
}

export interface SimulationOptions {
  readonly declaration: NonNullable<Module["simulation"]>;
  /** What the module's `create` returned, and the arrays within it that steps change. */
  readonly state: unknown;
  readonly arrays?: Allocator;
  readonly outside?: OutsideState;
  readonly step: Step;
  readonly taps: readonly Tap[];
  /** The values that steps see. Those of the inputs are rewritten for each step. */
  readonly values: Values;
  readonly stream: Pick<Stream, "environment" | "revision">;
  readonly checkpoints: CheckpointStore;
  /** It runs from this time on, during the spans in which it is shown. */
  readonly start: number;
  shownDuring(): readonly Span[];
  /** The same simulation in other memory, whose checkpoints it shares. */
  readonly original?: Simulation;
}

/**
 * Brings a module's state to any time. Each checkpoint carries a digest of every input that led to it, so after an
 * edit of any kind exactly the checkpoints whose inputs changed are dropped.
 */
export class Simulation {
  /** How many steps it has run, counting those that it had to run again. */
  stepsTaken = 0;
  private readonly inputs: SimulationInputs;
  private readonly blocks: readonly Uint8Array[];
  private readonly size: number;
  private readonly initial: Checkpoint;
  /** How many steps led to the state in memory. It is infinite when that state is no longer valid. */
  private steps = 0;
  private digest = 0;
  /** The state at which `prepareAhead` stopped. The store may thin that one out, so it is kept here. */
  private frontier: Checkpoint | undefined;
  /** Holds the present state while `prepareAhead` works. */
  private aside: Uint8Array | undefined;
  private schedule: StepSchedule;
  private revision: number;
  /** Whose checkpoints it uses. */
  private readonly owner: Simulation;
  private lastWanted = 0;
  private isGoingBack = false;

  constructor(private readonly options: SimulationOptions) {
    const { declaration, arrays, taps, stream, outside } = options;
    const inputs = taps.filter((tap) => declaration.inputs?.includes(tap.key));
    this.inputs = new SimulationInputs(inputs, stream, outside?.pipes);
    this.blocks = [...(arrays?.blocks.values() ?? []), new Uint8Array(this.inputs.phases.buffer)];
    this.size = this.blocks.reduce((sum, block) => sum + block.length, 0);
    this.initial = { steps: 0, digest: 0, bytes: new Uint8Array(this.size) };
    this.save(this.initial.bytes);
    this.schedule = this.makeSchedule();
    this.revision = stream.revision;
    this.owner = options.original ?? this;
  }

  /** About how much memory its checkpoints take over so many seconds of being shown. */
  checkpointBytesFor(seconds: number): number {
    return this.size * Math.ceil((seconds * STEPS_A_SECOND) / STEPS_BETWEEN_CHECKPOINTS);
  }

  /**
   * Steps towards a time until `deadline` on the performance clock. Gives the share done: 1 when it is there.
   * `isRetimed` says that a ref gave the time, which may then go back in every frame.
   */
  advanceTo(seconds: number, deadline: number, isRetimed = false): number {
    const { revision } = this.options.stream;
    if (this.owner.revision !== revision) this.owner.revalidate();
    if (this.revision !== revision) this.revalidate();
    const wanted = this.schedule.stepsAt(seconds);
    if (wanted !== this.lastWanted) this.turnTowards(wanted, isRetimed);
    if (wanted === this.steps) return 1;
    if (wanted !== this.steps + 1) {
      const checkpoint = this.checkpointAtOrBefore(wanted);
      if (wanted < this.steps || checkpoint.steps > this.steps) this.restore(checkpoint);
    }
    const { outside } = this.options;
    const leastSteps = outside ? LEAST_OUTSIDE_STEPS : LEAST_STEPS;
    for (let taken = 0; this.steps < wanted; taken++) {
      if (taken >= leastSteps && performance.now() > deadline) return this.steps / wanted;
      if (outside && !outside.prepare(this.schedule.timeOf(this.steps))) return this.steps / wanted;
      this.takeStep();
      // Checkpoints 32, 16, 8, 4, 2 and 1 steps back make each frame in reverse cost a few steps, and not thirty.
      const left = wanted - this.steps;
      if (this.isGoingBack && left > 0 && left < STEPS_BETWEEN_CHECKPOINTS && (left & (left - 1)) === 0) this.keep();
    }
    return 1;
  }

  /**
   * Makes the checkpoints up to a time, until `deadline`, and says whether all are made. The present state is put back
   * afterwards. A state outside our memory is left alone, since its steps must wait for what they read.
   */
  prepareAhead(seconds: number, deadline: number): boolean {
    if (this.options.outside) return true;
    if (this.revision !== this.options.stream.revision) this.revalidate();
    const wanted = STEPS_BETWEEN_CHECKPOINTS * Math.floor(this.schedule.stepsAt(seconds) / STEPS_BETWEEN_CHECKPOINTS);
    const last = this.checkpointAtOrBefore(wanted);
    const start = this.frontier && this.frontier.steps > last.steps ? this.frontier : last;
    if (start.steps >= wanted) return true;
    this.aside ??= new Uint8Array(this.size);
    const present = this.copyTo(this.aside);
    try {
      this.restore(start);
      do this.takeStep();
      while (this.steps < wanted && performance.now() < deadline);
      this.frontier = this.copyTo(this.frontier?.bytes ?? new Uint8Array(this.size));
      return this.steps === wanted;
    } finally {
      this.restore(present);
    }
  }

  dispose(): void {
    this.options.checkpoints.dropWhere(this, () => true);
  }

  private turnTowards(wanted: number, isRetimed: boolean): void {
    const { checkpoints } = this.options;
    this.isGoingBack = isRetimed && wanted < this.lastWanted;
    this.lastWanted = wanted;
    if (!this.isGoingBack) return;
    checkpoints.allowGoingBack();
    const isPassed = (steps: number): boolean => steps > wanted && steps <= wanted + STEPS_BETWEEN_CHECKPOINTS;
    checkpoints.dropWhere(this.owner, ({ steps }) => isPassed(steps) && steps % STEPS_BETWEEN_CHECKPOINTS !== 0);
  }

  private takeStep(): void {
    const { declaration, step, values, state, checkpoints } = this.options;
    const index = this.steps;
    const time = this.schedule.timeOf(index);
    this.inputs.takeStep(time, values);
    step.index = index;
    // A step that throws leaves the state half done.
    this.steps = Number.POSITIVE_INFINITY;
    declaration.step(step, values, state);
    this.steps = index + 1;
    this.stepsTaken++;
    this.digest = this.inputs.digest(this.digest, time);
    checkpoints.expect(Math.ceil(this.size / STEPS_BETWEEN_CHECKPOINTS));
    if (this.steps % STEPS_BETWEEN_CHECKPOINTS === 0) this.keep();
  }

  private keep(): void {
    const { checkpoints, outside } = this.options;
    checkpoints.offer(this.owner, this.steps, this.digest, this.size, (bytes) => this.save(bytes), outside);
  }

  /** Drops the checkpoints and the state whose inputs have changed since they were made. */
  private revalidate(): void {
    const { stream, checkpoints } = this.options;
    this.revision = stream.revision;
    const before = this.schedule;
    this.schedule = this.makeSchedule();
    if (!this.inputs.noticeChange() && this.schedule.equals(before)) return;
    const known = [
      ...checkpoints.of(this.owner),
      { steps: this.steps, digest: this.digest },
      this.frontier ?? this.initial,
    ];
    let digest = 0;
    let steps = 0;
    for (const state of known.filter((item) => Number.isFinite(item.steps)).sort((a, b) => a.steps - b.steps)) {
      for (; steps < state.steps; steps++) digest = this.inputs.digest(digest, this.schedule.timeOf(steps));
      if (digest === state.digest) continue;
      checkpoints.dropWhere(this.owner, (checkpoint) => checkpoint.steps >= steps);
      if (this.frontier && this.frontier.steps >= steps) this.frontier = undefined;
      if (this.steps >= steps) this.steps = Number.POSITIVE_INFINITY;
      return;
    }
  }

  private makeSchedule(): StepSchedule {
    const { shownDuring, start, declaration } = this.options;
    return new StepSchedule(shownDuring(), start, declaration.warmup ?? 0);
  }

  private checkpointAtOrBefore(steps: number): Checkpoint {
    return this.options.checkpoints.of(this.owner).findLast((checkpoint) => checkpoint.steps <= steps) ?? this.initial;
  }

  private copyTo(bytes: Uint8Array): Checkpoint {
    this.save(bytes);
    return { steps: this.steps, digest: this.digest, bytes };
  }

  private save(bytes: Uint8Array): void {
    let at = 0;
    for (const block of this.blocks) {
      bytes.set(block, at);
      at += block.length;
    }
  }

  private restore({ steps, digest, bytes, outside }: Checkpoint): void {
    if (outside) outside.restore();
    else this.options.outside?.reset();
    let at = 0;
    for (const block of this.blocks) {
      block.set(bytes.subarray(at, at + block.length));
      at += block.length;
    }
    this.steps = steps;
    this.digest = digest;
  }
}
