import type { Painter } from "../render/pass.ts";
import type { Picture, Size } from "../render/picture.ts";
import { Recycler } from "../render/recycler.ts";
import type { Renderer } from "../render/renderer.ts";
import { beatIn } from "../stream/driver.ts";
import type { Stream } from "../stream/stream.ts";
import type { Values } from "../stream/tap.ts";
import { messageOf } from "../support/errors.ts";
import type { Context } from "./context.ts";
import { Frame, type Recording } from "./frame.ts";
import type { Instance } from "./instance.ts";
import { describeLink } from "./links.ts";
import { drawBanner, drawMessage } from "./message.ts";
import type { Outcome, Problem } from "./outcome.ts";
import type { Profile } from "./profile.ts";
import type { Watchdog } from "./watchdog.ts";

// Refs can chain and fan out far beyond what settings can nest.
const MAXIMUM_DEPTH = 200;
const MAXIMUM_DRAWS = 20_000;

let recordings = 0;

/** What a ref draws at a time of its own, and the size of that picture. */
export interface Retimed extends Size {
  readonly target: Context;
}

/** Walks the context tree for one frame. A module that fails spoils only its own region. */
export class Recorder implements Recording, Outcome {
  time = 0;
  /** What the innermost ref with a time of its own is drawing, if any. */
  retimed: Retimed | undefined;
  readonly problems: Problem[] = [];
  /** How far the slowest simulation has caught up, from 0 to 1. */
  progress = 1;
  loading = false;
  keepsSize = false;
  /** When simulations must stop catching up, on the performance clock. */
  deadline = 0;
  /** Differs for every recording. */
  serial = 0;
  /** Whether simulations stay where they are. */
  holdsStill = false;
  /** Whether no further module is drawn. */
  isCut = false;
  /** The instances with spawned children that this recording has come to, and those that it must leave out. */
  readonly spawners = new Set<Instance>();
  readonly leftOut = new Set<Instance>();
  /** Contexts whose operations failed when this frame ran; it is recorded again without them. */
  readonly trapped = new Map<unknown, unknown>();
  private readonly frames = new Recycler(() => new Frame(this, this.renderer));
  private current: Context | undefined;
  private profile: Profile | undefined;
  private depth = 0;
  private draws = 0;

  constructor(
    private readonly renderer: Pick<Renderer, "list" | "compute">,
    private readonly stream: Pick<Stream, "environment">,
    private readonly watchdog: Pick<Watchdog, "errorOf">,
  ) {}

  get beat(): number {
    return beatIn(this.stream.environment, this.time);
  }

  get seed(): number {
    return this.current?.seed ?? 0;
  }

  /** Gives the frame that is to end up in the picture. */
  begin(picture: Picture, time: number, deadline: number, profile: Profile | undefined): Frame {
    this.renderer.list.reset(picture, profile);
    this.serial = ++recordings;
    this.holdsStill = this.isCut = this.keepsSize = false;
    if (this.spawners.size > 0) this.spawners.clear();
    if (this.leftOut.size > 0) this.leftOut.clear();
    this.frames.reset();
    this.time = time;
    this.retimed = undefined;
    this.deadline = deadline;
    this.profile = profile;
    this.problems.length = 0;
    this.progress = 1;
    this.loading = false;
    this.draws = 0;
    return this.takeFrame().start(this.renderer.list.main, picture.width, picture.height);
  }

  takeFrame(): Frame {
    return this.frames.take();
  }

  isDriven(key: string): boolean {
    for (const tap of this.current?.taps ?? []) if (tap.key === key) return tap.driven;
    return false;
  }

  draw(context: Context, frame: Frame): void {
    if (this.isCut) return;
    const outer = this.current;
    let failure: { error: unknown } | undefined;
    this.enter(context);
    context.drawing = true;
    this.depth++;
    this.draws++;
    try {
      this.record(context, frame);
    } catch (error) {
      failure = { error };
    }
    this.depth--;
    context.drawing = false;
    this.enter(outer);
    if (!failure) return;
    const message = (context.module.authored?.explain ?? messageOf)(failure.error);
    this.showProblem(frame, { path: context.path, message, ...failure });
  }

  follow(frame: Frame): void {
    const { link, path } = this.current ?? {};
    if (!link || !path) throw new Error("frame.follow needs a `follows` in the module's declaration");
    const target = this.current?.targetIn(this.serial);
    const tooMany = this.depth > MAXIMUM_DEPTH || this.draws > MAXIMUM_DRAWS;
    if (target && !target.drawing && !tooMany) {
      if (this.current?.retimes) this.drawAt(this.current.followedTime(this.time), target, frame);
      else frame.draw(target);
      return;
    }
    const fault = !target
      ? "does not exist. Correct the ref, or add it."
      : target.drawing
        ? "leads back to this ref. Break the cycle."
        : `is past the limit of ${MAXIMUM_DEPTH} levels or ${MAXIMUM_DRAWS} modules in a frame. Use fewer refs.`;
    // Past the limit, thousands of refs may fail in one frame.
    if (this.problems.length < 100) this.showProblem(frame, { path, message: `${describeLink(link)} ${fault}` });
  }

  /** The values of an item of a list, as the list's module sees them. See `Context.hiddenDefaults`. */
  readItem(context: Context): Values {
    const values = context.instanceAt(this.serial, this.time).read(this.time);
    return context.hiddenDefaults ? { ...values, ...context.hiddenDefaults } : values;
  }

  /** A painter runs after the recording, and must still see the time at which its module was drawn. */
  keepTime(painter: Painter): Painter {
    const { time } = this;
    if (!this.retimed) return painter;
    return (bitmap) => {
      const outer = this.time;
      this.time = time;
      try {
        painter(bitmap);
      } finally {
        this.time = outer;
      }
    };
  }

  showProblem(frame: Frame, problem: Problem): void {
    this.problems.push(problem);
    drawMessage(frame, `${problem.path}: ${problem.message}`);
    frame.messages = 1;
  }

  /** Repeats the first problem on top of the finished picture, unless every message is still in plain sight. */
  uncoverProblems(frame: Frame): void {
    const first = this.problems[0];
    if (!first || frame.messages >= this.problems.length) return;
    const others = this.problems.length > 1 ? ` (and ${this.problems.length - 1} more)` : "";
    drawBanner(frame, `${first.path}: ${first.message}${others}`);
  }

  /** After a stop in the middle of a recording, gives the context that was being recorded. */
  unwind(): Context | undefined {
    const { current } = this;
    this.current = undefined;
    this.depth = 0;
    return current;
  }

  private drawAt(seconds: number, target: Context, frame: Frame): void {
    const { time, retimed } = this;
    this.time = seconds;
    this.retimed = { target, width: frame.width, height: frame.height };
    try {
      frame.draw(target);
    } finally {
      this.time = time;
      this.retimed = retimed;
    }
  }

  private enter(context: Context | undefined): void {
    this.profile?.switchTo(context);
    this.current = context;
    this.renderer.list.owner = context;
  }

  private record(context: Context, frame: Frame): void {
    if (this.trapped.has(context)) throw this.trapped.get(context);
    const stopped = this.watchdog.errorOf(context.module);
    if (stopped) throw stopped;
    const instance = context.instanceAt(this.serial, this.time);
    if (!instance.prepare()) {
      this.loading = true;
      return;
    }
    if (instance.hasSpawned) {
      this.spawners.add(instance);
      if (this.leftOut.has(instance)) return;
    }
    // A second draw in one frame may rewrite the context's arrays, so the tiles that read them must finish first.
    if (context.lastRecording === this.serial) this.renderer.list.tiles.finish();
    context.lastRecording = this.serial;
    const simulation = this.holdsStill ? undefined : instance.simulation;
    const progress = simulation?.advanceTo(this.time, this.deadline, this.retimed !== undefined) ?? 1;
    this.progress = Math.min(this.progress, progress);
    context.module.draw(frame, instance.read(this.time), instance.state);
    if (instance.hasSpawned) this.spawners.add(instance);
  }
}
