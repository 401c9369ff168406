import type { Frame } from "./frame.ts";
import type { Instance } from "./instance.ts";
import type { Recorder } from "./recorder.ts";

type Record = (frame: Frame) => void;
/** Records a frame and runs it. */
type Draw = (time: number, record: Record) => void;

/** A simulation whose steps read pictures of earlier times. */
export interface Replayed {
  /** Steps towards the time of a frame, and gives the share done. */
  catchUp(frameTime: number): number;
  /** The instance that holds it, and those that have spawned that one. Its replays must draw these and no others. */
  readonly instances: readonly Instance[];
}

/** One frame that is being drawn: the one that was asked for, or an earlier one for a step. */
interface Take {
  readonly time: number;
  readonly record: Record;
  readonly draw: Draw;
  /** Whose step it is drawn for, and those whose steps are waiting for that one. */
  readonly capturing: readonly Replayed[];
  /** The share done by each that has caught up for this frame. */
  readonly progress: Map<Replayed, number>;
  wanted: Replayed | undefined;
  isLoading: boolean;
}

/**
 * Draws earlier frames for simulations that feed on pictures. There is one draw list, so that happens before the frame
 * that needs them is recorded. Where the need shows only during a recording, that recording is cut short and made again.
 */
export class Replayer {
  /** Set once any module may need it. Other demos pay nothing. */
  isNeeded = false;
  private take: Take | undefined;
  /** The simulations that the last frame drew. Each comes after all those that it reads. */
  private recent: Replayed[] = [];
  private isOutermost = true;
  /**
   * The instances that spawn, such as `rtv`'s, which this frame's replays have drawn. While a simulation is behind, they
   * are left out at other times, where they would replace the very child that its next step is waiting for.
   */
  private readonly replayedSpawners = new Set<Instance>();
  /** What was behind when one was left out, by whose replay that was in. It goes first, as it may not be reached again. */
  private readonly unfinished = new WeakMap<Replayed | Replayer, Replayed>();

  constructor(private readonly recorder: Recorder) {}

  /** The time of the frame that is being drawn. */
  get time(): number {
    return this.take?.time ?? 0;
  }

  drawFrame(time: number, record: Record, draw: Draw): void {
    this.take = undefined;
    if (this.replayedSpawners.size > 0) this.replayedSpawners.clear();
    if (this.isNeeded) this.run({ time, record, draw, capturing: [] }, this.recent.toReversed());
    else draw(time, record);
  }

  /**
   * Draws a frame up to the simulation that it is for: all of it, or only what `record` draws. False where something in
   * it was not ready.
   */
  replay(simulation: Replayed, time: number, record?: Record): boolean {
    const outer = this.take;
    if (!outer) return false;
    const capturing = [simulation, ...outer.capturing];
    this.run({ time, record: record ?? outer.record, draw: outer.draw, capturing }, []);
    for (const spawner of this.recorder.spawners) this.replayedSpawners.add(spawner);
    outer.isLoading ||= this.recorder.loading;
    return !this.recorder.loading && this.recorder.progress === 1;
  }

  /** Whether the frame that is being recorded is a replay for this simulation, or for one within it. */
  isCapturing(simulation: Replayed): boolean {
    return this.take?.capturing.includes(simulation) ?? false;
  }

  /** How far a simulation has caught up for this frame. Undefined where it has yet to, which ends the recording. */
  progressOf(simulation: Replayed): number | undefined {
    const progress = this.take?.progress.get(simulation);
    if (progress === undefined) this.want(simulation);
    return progress;
  }

  /** Drops what a simulation has caught up for this frame, since it is wanted at another time. */
  forget(simulation: Replayed): void {
    this.take?.progress.delete(simulation);
  }

  /** Has a simulation catch up before the next frame is recorded. Call it after drawing what the simulation reads. */
  expect(simulation: Replayed): void {
    if (this.isOutermost && !this.recent.includes(simulation)) this.recent.push(simulation);
  }

  private want(simulation: Replayed): void {
    if (this.take) this.take.wanted ??= simulation;
    this.recorder.isCut = true;
  }

  /** Simulations that read others catch up first, and so pull the others along a step at a time. */
  private run(plan: Pick<Take, "time" | "record" | "draw" | "capturing">, first: readonly Replayed[]): void {
    const { recorder, take: outer } = this;
    const take: Take = { ...plan, progress: new Map(), wanted: undefined, isLoading: false };
    const record = (frame: Frame): void => {
      this.isOutermost = !outer;
      if (!outer) this.recent = [];
      recorder.loading = take.isLoading;
      recorder.progress = Math.min(1, ...take.progress.values());
      // Other simulations would run ahead of the steps that are still to read them.
      recorder.holdsStill = recorder.progress < 1;
      const lagging = laggingIn(take);
      for (const spawner of lagging ? this.replayedSpawners : []) {
        if (!lagging?.instances.includes(spawner)) recorder.leftOut.add(spawner);
      }
      for (const instance of plan.capturing.flatMap(({ instances }) => instances)) {
        instance.context.reserve(instance, recorder.serial, recorder.time);
      }
      plan.record(frame);
    };
    this.take = take;
    const owner = plan.capturing[0] ?? this;
    const resumed = this.unfinished.get(owner);
    this.unfinished.delete(owner);
    for (let behind = resumed ? [...new Set([resumed, ...first])] : first; ; behind = [take.wanted]) {
      for (const simulation of behind) {
        const isHeld = Math.min(...take.progress.values()) < 1;
        take.progress.set(simulation, isHeld ? 1 : simulation.catchUp(plan.time));
      }
      take.wanted = undefined as Replayed | undefined;
      plan.draw(plan.time, record);
      if (!take.wanted) break;
    }
    const lagging = laggingIn(take);
    if (lagging && [...recorder.leftOut].some((one) => recorder.spawners.has(one))) this.unfinished.set(owner, lagging);
    this.take = outer;
  }
}

/** The simulation that has yet to catch up. There is at most one, since it holds the others. */
function laggingIn({ progress }: Take): Replayed | undefined {
  for (const [simulation, share] of progress) if (share < 1) return simulation;
  return undefined;
}
