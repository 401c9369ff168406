import type { Renderer } from "../render/renderer.ts";
import { TaplineError } from "../support/errors.ts";
import type { Context } from "./context.ts";
import type { Module } from "./define-module.ts";

/** Runs work that may hold an author's endless loop, and remembers the modules that had to be stopped. */
export class Watchdog {
  private readonly stopped = new WeakMap<Module, Error>();
  /** It grows when the built-in modules alone need longer than the limit, as they may in a huge picture. */
  private stretch = 1;

  constructor(private readonly renderer: Pick<Renderer, "timeLimit" | "abandon">) {}

  /** Why a module must not run again. Saving its file makes a new module, which has no such record. */
  errorOf(module: Module): Error | undefined {
    return module.authored && this.stopped.get(module);
  }

  /** Gives a module another try, since other settings may not make it loop. */
  forgive(module: Module): void {
    this.stopped.delete(module);
  }

  /**
   * Gives false if the work was stopped. It is then worth running again, since the module at fault fails at once.
   * `unwind` tidies up after a stop, and gives the context that was being worked on.
   */
  run(work: () => void, unwind: () => Context | undefined): boolean {
    const stop = this.renderer.timeLimit?.run(work, this.stretch);
    if (!stop) return true;
    const { owner, kernel } = this.renderer.abandon();
    const current = unwind();
    const module = ((owner as Context | undefined) ?? current)?.module;
    if (stop.suspended) return false;
    if (module?.authored) {
      const place = kernel ? `in kernel "${kernel.name}" of ${kernel.library.name}, ` : "";
      this.stopped.set(module, new TaplineError(place + stop.error.message));
    } else this.stretch *= 2;
    return false;
  }
}
