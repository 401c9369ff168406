import { createContext, Script } from "node:vm";
import type { Stop, TimeLimit } from "../render/time-limit.ts";
import { TaplineError } from "../support/errors.ts";
import { announceDeadline } from "./sentry.ts";

/** An author who is editing wants the session back at once. Elsewhere a slow frame is more likely than a loop. */
export const FRAME_SECONDS = { editing: 2.5, otherwise: 10 } as const;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;
/** Even on a crowded machine, a loop gets more of the processor than this. */
const SUSPENDED_SHARE = 0.05;

/** Stops JavaScript, kernels and waits alike. It starts a thread for each call, so it is kept for authors' code. */
class MainThreadLimit implements TimeLimit {
  /** 0 for no limit. */
  seconds: number = FRAME_SECONDS.otherwise;
  private caller: { readonly script: Script; readonly scope: { work?: () => void } } | undefined;
  private running = false;
  private excused = false;

  run(work: () => void, stretch = 1): Stop | undefined {
    if (this.running || this.seconds === 0) {
      work();
      return undefined;
    }
    this.caller ??= { script: new Script("work()"), scope: createContext({}) };
    const { script, scope } = this.caller;
    const timeout = Math.min(Math.ceil(this.seconds * stretch * 1000), LONGEST_TIMER_MILLISECONDS);
    const before = process.cpuUsage();
    scope.work = work;
    this.running = true;
    announceDeadline(Date.now() + timeout);
    try {
      script.runInContext(scope, { timeout, displayErrors: false });
      this.excused = false;
      return undefined;
    } catch (error) {
      // That error belongs to the script's context, so it is no instance of our Error.
      if ((error as { code?: unknown } | null)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      const remedy = "Look for an endless loop, or allow slow frames with --frame-timeout SECONDS.";
      // Work that only waits hardly runs either, so the excuse does not hold twice in a row.
      this.excused = !this.excused && process.cpuUsage(before).user / 1000 < timeout * SUSPENDED_SHARE;
      return { error: new TaplineError(`it was stopped after ${this.seconds} s. ${remedy}`), suspended: this.excused };
    } finally {
      announceDeadline(0);
      this.running = false;
      scope.work = undefined;
    }
  }

  /** For work that leaves nothing to tidy up: gives its result, or throws where it had to be stopped. */
  call<Result>(work: () => Result): Result {
    let result: Result | undefined;
    const stop = this.run(() => {
      result = work();
    });
    if (stop) throw stop.error;
    return result as Result;
  }
}

/** There is one main thread, so there is one limit. The command line sets its `seconds`. */
export const timeLimit = new MainThreadLimit();
