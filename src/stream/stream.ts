import { Emitter } from "../support/event.ts";
import { ConstantDriver, type Environment } from "./driver.ts";
import type { Pipe } from "./pipe.ts";

export const DEFAULT_BPM = 125;

/** Every context and pipe of a running demo, by path, in the order of their creation. */
export class Stream<Context = unknown> {
  readonly contexts = new Map<string, Context>();
  readonly pipes = new Map<string, Pipe>();
  /** A subscriber may give the new pipe its track. */
  readonly pipeAdded = new Emitter<Pipe>();
  private changes = 0;
  private readonly sources: { readonly revision: number }[] = [];
  private current: Environment = { bpm: DEFAULT_BPM, levelAt: () => 0 };

  get environment(): Environment {
    return this.current;
  }

  set environment(environment: Environment) {
    this.current = environment;
    this.changes++;
  }

  /** Grows whenever something other than the time may have changed a frame. */
  get revision(): number {
    let revision = this.changes;
    for (const source of this.sources) revision += source.revision;
    return revision;
  }

  /** Makes the stream's revision grow with that of something else that frames depend on, such as the tracks. */
  dependOn(source: { readonly revision: number }): void {
    this.sources.push(source);
    this.changes++;
  }

  add(path: string, context: Context, pipes: readonly Pipe[]): void {
    if (this.contexts.has(path)) throw new Error(`${path} exists already`);
    this.contexts.set(path, context);
    for (const pipe of pipes) {
      this.pipes.set(pipe.path, pipe);
      this.pipeAdded.emit(pipe);
    }
    this.changes++;
  }

  /** Has pipes given their tracks, where others hold their paths. */
  addUnlisted(pipes: readonly Pipe[]): void {
    for (const pipe of pipes) this.pipeAdded.emit(pipe);
  }

  remove(path: string, pipes: readonly Pipe[]): void {
    this.contexts.delete(path);
    for (const pipe of pipes) this.pipes.delete(pipe.path);
    this.changes++;
  }

  /**
   * Holds a pipe at a value, or with undefined, releases it. A rate carries on from its integral at `seconds`, so the
   * picture does not jump under a slider.
   */
  override(pipe: Pipe, value: number | undefined, seconds: number): void {
    pipe.override =
      value === undefined ? undefined : new ConstantDriver(value, pipe.integralTo(seconds) - value * seconds);
    this.changes++;
  }
}
