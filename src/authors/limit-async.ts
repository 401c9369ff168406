import { timeLimit } from "../threads/time-limit.ts";

type Steps = Pick<Generator, "next" | "throw">;
type RunAsync = (self: unknown, values: unknown, start: (...values: unknown[]) => Steps) => Promise<unknown>;

/**
 * What follows an `await` runs outside any frame, where nothing could stop a loop. So esbuild turns an author's async
 * functions into generators, which its helper `__async` drives, and this text puts the time limit on each of their steps.
 */
export const LIMIT_ASYNC = '\nif (typeof __async === "function") __async = limitAsync(__async);';

export function limitAsync(runAsync: RunAsync): RunAsync {
  return (self, values, start) =>
    runAsync(self, values, (...given) => {
      const steps = start.apply(self, given);
      return {
        next: (value) => timeLimit.call(() => steps.next(value)),
        throw: (error) => timeLimit.call(() => steps.throw(error)),
      };
    });
}
