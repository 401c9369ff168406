import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import type { ScenesHost } from "../scenes-host.ts";

/** The pipes that clients hold. Each belongs to the last client to move it, and any client may release it. */
export class Overrides {
  private readonly held = new Map<string, { readonly value: number; readonly owner: object }>();

  constructor(private readonly host: ScenesHost) {}

  paths(): string[] {
    return [...this.held.keys()];
  }

  hold(path: string, value: number, owner: object): void {
    if (!this.apply(path, value))
      throw new InputError(`There is no tap at ${quoted(path)}. Its scene may have changed.`);
    this.held.set(path, { value, owner });
  }

  release(path: string): void {
    if (this.held.delete(path)) this.apply(path, undefined);
  }

  releaseAll(leaving: object): void {
    for (const [path, { owner }] of this.held) if (owner === leaving) this.release(path);
  }

  /** A replaced scene has new pipes. Those at a held path are held in turn. */
  follow(): void {
    for (const [path, { value }] of this.held) if (!this.apply(path, value)) this.held.delete(path);
  }

  private apply(path: string, value: number | undefined): boolean {
    const { stream } = this.host.sequencer;
    const pipe = stream.pipes.get(path);
    if (pipe) stream.override(pipe, value, this.host.player.clock.now());
    return pipe !== undefined;
  }
}
