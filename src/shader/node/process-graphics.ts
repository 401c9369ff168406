import type { Size } from "../../render/picture.ts";
import { InputError, NoGraphics, TaplineError } from "../../support/errors.ts";
import { timeLimit } from "../../threads/time-limit.ts";
import { ContextLost, type Graphics, type Job, type Loaded, type LoadRequest, type Output } from "../graphics.ts";
import { DriverProcess } from "./driver-process.ts";
import type { Reply, Request } from "./driver-protocol.ts";

/** A compile may take this many times as long as a frame may, and never has less than the least. */
const COMPILE_STRETCH = 6;
const LEAST_COMPILE_SECONDS = 20;
/** Copies are no shader's fault, so only a driver that has stopped answering runs out of this. */
const COPY_SECONDS = 20;
/** A frame waits this long from the start of a compile, rather than go without its shaders. */
const SHORT_COMPILE_MILLISECONDS = 250;
const TRIAL_IDLE_MILLISECONDS = 300_000;
/** The shader under trial. The engine's numbers start from 1. */
const TRIED = 0;

/**
 * The machine's OpenGL. One process draws all shaders, so that they can feed each other. While it holds any, a new one
 * is first tried in a second process, where a compiler that hangs costs nothing else; the driver's cache then makes the
 * compile that counts a short one.
 */
export class ProcessGraphics implements Graphics {
  private drawer: DriverProcess | undefined;
  private losses = 0;
  private trier: DriverProcess | undefined;
  private trierTimer: NodeJS.Timeout | undefined;
  private readonly held = new Set<number>();
  /** How long each shader's programs took to compile, in seconds. */
  private readonly tried = new WeakMap<object, number>();
  /** The same by a shader's number. A draw may take that much longer, since a driver may compile again for a new size. */
  private readonly allowances = new Map<number, number>();
  private loads: Promise<unknown> = Promise.resolve();
  private trials: Promise<unknown> = Promise.resolve();
  private compiling: { readonly since: number; readonly done: Promise<unknown> } | undefined;

  get generation(): number {
    if (this.drawer?.hasEnded) {
      this.drawer.end("the graphics driver stopped");
      this.drawer = undefined;
      this.held.clear();
      this.losses++;
    }
    return this.losses;
  }

  async load(shader: number, request: LoadRequest): Promise<Loaded> {
    void this.generation;
    const isAlone = this.held.size === 0;
    this.held.add(shader);
    try {
      if (!isAlone) await this.tryOut(request);
      const loading = this.loads.then(() => this.compileForGood(shader, request));
      this.loads = loading.catch(() => {});
      return await loading;
    } catch (error) {
      this.held.delete(shader);
      throw error;
    }
  }

  /** Compiles a shader and draws it once, away from those that are playing. Throws as `load` does. */
  tryOut(request: LoadRequest, signal?: AbortSignal): Promise<unknown> {
    const trial = this.trials.then(async () => {
      if (this.tried.has(request.source.programs)) return;
      signal?.throwIfAborted();
      clearTimeout(this.trierTimer);
      if (this.trier?.hasEnded) this.trier.end("the graphics driver stopped");
      const trier = this.trier && !this.trier.hasEnded ? this.trier : new DriverProcess();
      this.trier = trier;
      const stop = (): void => trier.end("a newer version was saved");
      signal?.addEventListener("abort", stop);
      try {
        await this.compile(trier, TRIED, request);
      } finally {
        signal?.removeEventListener("abort", stop);
        trier.post({ method: "release", values: [TRIED] });
        this.trierTimer = setTimeout(() => trier.end("it is idle"), TRIAL_IDLE_MILLISECONDS).unref();
      }
    });
    this.trials = trial.catch(() => {});
    return trial;
  }

  release(item: number): void {
    this.held.delete(item);
    this.allowances.delete(item);
    this.drawer?.post({ method: "release", values: [item] });
  }

  busy(): Promise<unknown> | undefined {
    const { compiling, drawer } = this;
    if (!compiling || !drawer) return undefined;
    return drawer.settle(compiling.since + SHORT_COMPILE_MILLISECONDS - performance.now()) ? undefined : compiling.done;
  }

  upload(picture: number, size: Size, bytes: Uint8Array): void {
    this.copy({ method: "upload", values: [picture, size], sent: bytes.length }, bytes);
  }

  download(picture: number, bytes: Uint8Array): void {
    this.copy({ method: "download", values: [picture], wanted: bytes.length }, bytes);
  }

  draw(job: Job, output: Output, state?: number): void {
    this.run({ method: "draw", values: [job, output, state] }, job);
  }

  createState(state: number, job: Job): number {
    return this.copy({ method: "createState", values: [state, job] }) as number;
  }

  step(state: number, job: Job): void {
    this.run({ method: "step", values: [state, job] }, job);
  }

  copyState(from: number, to: number): void {
    this.copy({ method: "copyState", values: [from, to] });
  }

  private async compileForGood(shader: number, request: LoadRequest): Promise<Loaded> {
    void this.generation;
    this.drawer ??= new DriverProcess();
    this.held.add(shader);
    const loading = this.compile(this.drawer, shader, request);
    this.compiling = { since: performance.now(), done: loading.catch(() => {}) };
    try {
      return await loading;
    } finally {
      this.compiling = undefined;
    }
  }

  private async compile(driver: DriverProcess, shader: number, request: LoadRequest): Promise<Loaded> {
    const seconds = Math.max(this.limit * COMPILE_STRETCH, LEAST_COMPILE_SECONDS);
    const late = `compiling it was stopped after ${seconds} s. Simplify its loops, or allow more with --frame-timeout SECONDS.`;
    const start = performance.now();
    const reply = await driver.request({ method: "load", values: [shader, request] }, seconds, late);
    const isDriversFault = reply.error !== undefined && reply.kind !== "input" && reply.kind !== "absent";
    const loaded = resultOf(isDriversFault ? { error: `${request.source.files[0]}: ${reply.error}` } : reply);
    const taken = Math.max((performance.now() - start) / 1000, this.tried.get(request.source.programs) ?? 0);
    this.tried.set(request.source.programs, taken);
    this.allowances.set(shader, taken);
    return loaded as Loaded;
  }

  private get limit(): number {
    return timeLimit.seconds || Number.POSITIVE_INFINITY;
  }

  private run(request: Request, { shader }: Job): void {
    const remedy = "Look for an endless loop, set resolution=0.5, or allow slow frames with --frame-timeout SECONDS.";
    const seconds = this.limit + (this.allowances.get(shader) ?? 0);
    this.call(request, seconds, `it was stopped after ${this.limit} s. ${remedy}`);
  }

  private copy(request: Request, bytes?: Uint8Array): unknown {
    return this.call(request, Math.max(COPY_SECONDS, this.limit), "the graphics driver stopped answering", bytes);
  }

  private call(request: Request, seconds: number, late: string, bytes?: Uint8Array): unknown {
    const reply = this.drawer?.call(request, seconds, late, bytes) ?? {
      error: "the graphics driver stopped",
      kind: "lost",
    };
    if (reply.kind === "lost" && reply.error !== late) throw new ContextLost(reply.error);
    return resultOf(reply);
  }
}

function resultOf({ result, error, kind }: Reply): unknown {
  if (error === undefined) return result;
  if (kind === "absent") throw new NoGraphics(error);
  throw kind === "input" ? new InputError(error) : new TaplineError(error);
}
