import { rowAt, secondsAt, type Tempo } from "../../rocket/tempo.ts";
import type { Track } from "../../rocket/track.ts";
import type { TrackSet } from "../../rocket/track-set.ts";
import type { Context, Timeline } from "../module/context.ts";
import type { Frame } from "../module/frame.ts";
import type { Show } from "../module/show.ts";
import { ShownTimes } from "../module/shown-times.ts";
import type { Stage } from "../module/stage.ts";
import { ALWAYS, type Span } from "../module/step-schedule.ts";
import type { Picture } from "../render/picture.ts";
import { itemSegment, type Setup } from "../settings/setup.ts";
import type { Stream } from "../stream/stream.ts";
import { Emitter } from "../support/event.ts";
import { END_SCENE, RKT_PATH } from "./rkt-settings.ts";
import { type SceneSpan, sceneSpans, slotAt } from "./scene-spans.ts";
import { timesWithin } from "./times-within.ts";
import { TrackDriver } from "./track-driver.ts";
import { SCENE_TRACK, trackOf } from "./track-name.ts";
import { warmUpScenes } from "./warm-up.ts";

/** Shows the scene that the scene track picks, and drives every tap from its track. It does no input or output. */
export class Sequencer implements Show, Timeline {
  /** Gives the name of each new pipe's track, so that an editor can be asked for it. */
  readonly trackNeeded = new Emitter<string>();
  readonly sceneTrack: Track;
  readonly stream: Stream<Context>;
  private readonly contexts = new Map<number, Context>();
  private readonly backdrops = new Set<Context>();
  private currentTempo: Tempo;
  private readonly pin: { slot?: number; revision: number } = { revision: 0 };
  private cachedSpans: { revision: number; spans: SceneSpan[]; endRow: number | undefined } | undefined;
  private cachedTimes: { revision: number; times: ShownTimes } | undefined;
  private lastSeconds = Number.NaN;
  private lastRow = 0;

  constructor(
    readonly stage: Stage,
    readonly tracks: TrackSet,
    tempo: Tempo,
  ) {
    this.stream = stage.stream;
    this.tempo = this.currentTempo = tempo;
    this.sceneTrack = tracks.get(SCENE_TRACK);
    this.stream.dependOn(tracks);
    this.stream.dependOn(this.pin);
    this.stream.pipeAdded.subscribe((pipe) => {
      const name = trackOf(pipe);
      this.trackNeeded.emit(name);
      pipe.track = new TrackDriver(tracks.get(name), this);
    });
  }

  get tempo(): Tempo {
    return this.currentTempo;
  }

  set tempo(tempo: Tempo) {
    const { stream } = this;
    this.currentTempo = tempo;
    this.lastSeconds = Number.NaN;
    stream.environment = { ...stream.environment, bpm: tempo.bpm, changingTempo: tempo.changes && tempo };
  }

  /** The scene shown whatever the track says. */
  get pinned(): number | undefined {
    return this.pin.slot;
  }

  set pinned(slot: number | undefined) {
    this.pin.slot = slot;
    this.pin.revision++;
  }

  get scenes(): ReadonlyMap<number, Context> {
    return this.contexts;
  }

  get revision(): number {
    return this.stream.revision;
  }

  get spans(): readonly SceneSpan[] {
    return this.sceneSpans().spans;
  }

  get end(): number | undefined {
    const { endRow } = this.sceneSpans();
    return endRow === undefined ? undefined : this.secondsAt(endRow);
  }

  /** The tracks of the scene track and of every pipe, in the order that an editor should show them. */
  trackNames(): string[] {
    return [SCENE_TRACK, ...[...this.stream.pipes.values()].map(trackOf)];
  }

  rowAt(seconds: number): number {
    // Every tap of a frame asks for the same time.
    if (seconds !== this.lastSeconds) this.lastRow = rowAt(seconds, this.currentTempo);
    this.lastSeconds = seconds;
    return this.lastRow;
  }

  secondsAt(row: number): number {
    return secondsAt(row, this.currentTempo);
  }

  /** The slot shown at a time, which may be empty or the end. */
  slotAt(seconds: number): number {
    return this.pin.slot ?? slotAt(this.sceneTrack, this.rowAt(seconds));
  }

  /**
   * Makes the table hold exactly these scenes, whose labels must differ. A slot that keeps its `Setup` object keeps
   * its contexts, and so its simulations.
   */
  setScenes(scenes: ReadonlyMap<number, Setup>): void {
    // All the old ones go first, since a label may have moved to another slot.
    for (const [slot, context] of this.contexts) {
      if (scenes.get(slot) === context.setup) continue;
      context.destroy();
      this.contexts.delete(slot);
      this.backdrops.delete(context);
    }
    for (const [slot, setup] of [...scenes].sort(([a], [b]) => a - b)) {
      if (this.contexts.has(slot)) continue;
      const context = this.stage.mount(setup, `${RKT_PATH}/scenes/${itemSegment(setup.label, slot)}`, this);
      this.contexts.set(slot, context);
      if (context.module.backdrop) this.backdrops.add(context);
    }
  }

  readonly record = (frame: Frame): void => {
    const slot = this.slotAt(frame.time);
    if (slot === END_SCENE) return;
    const scene = this.contexts.get(slot);
    for (const backdrop of this.backdrops) if (backdrop !== scene) frame.draw(backdrop);
    if (scene) frame.draw(scene);
    else {
      const message = `there is no scene ${slot}. Add it, or change the ${SCENE_TRACK} track.`;
      frame.showProblem({ path: `/scenes/[${slot}]`, message });
    }
  };

  warmUp(picture: Picture): Promise<void> {
    return warmUpScenes(this, picture);
  }

  findScene(slotOrLabel: string): Context | undefined {
    if (/^\d+$/.test(slotOrLabel)) return this.contexts.get(Number(slotOrLabel));
    for (const context of this.contexts.values()) if (context.setup.label === slotOrLabel) return context;
    return undefined;
  }

  shownDuring(context: Context): readonly Span[] {
    return this.shownTimes.during(context);
  }

  timesAtCut(context: Context, from: number, to: number): readonly number[] {
    for (const span of this.spans) {
      const [seconds, scene] = [this.secondsAt(span.from), this.contexts.get(span.slot)];
      const times = scene && seconds > from && seconds <= to ? timesWithin(scene, seconds, context) : [];
      if (times.length > 0) return times;
    }
    return [];
  }

  get shownTimes(): ShownTimes {
    const { revision } = this;
    if (this.cachedTimes?.revision !== revision) {
      const scenes = [...this.contexts].sort(([a], [b]) => a - b).map(([, scene]) => scene);
      this.cachedTimes = { revision, times: new ShownTimes(scenes, (some) => this.spansShowing(new Set(some))) };
    }
    return this.cachedTimes.times;
  }

  private spansShowing(scenes: ReadonlySet<Context>): readonly Span[] {
    const showing = [...this.contexts].filter(([, scene]) => scenes.has(scene));
    if (showing.some(([slot, scene]) => slot === this.pin.slot || this.backdrops.has(scene))) return ALWAYS;
    const slots = new Set(showing.map(([slot]) => slot));
    const shown = this.spans.filter(({ slot }) => slots.has(slot));
    return shown.map(({ from, to }) => ({ from: this.secondsAt(from), to: this.secondsAt(to) }));
  }

  private sceneSpans(): { spans: SceneSpan[]; endRow: number | undefined } {
    const { revision } = this.sceneTrack;
    if (this.cachedSpans?.revision !== revision) {
      const spans = sceneSpans(this.sceneTrack);
      this.cachedSpans = { revision, spans, endRow: spans.find(({ slot }) => slot === END_SCENE)?.from };
    }
    return this.cachedSpans;
  }
}
