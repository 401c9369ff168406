import type { Assets } from "../module/assets.ts";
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

/** The same goes for a callback given to `then`. */
class LimitedPromise<Value> extends Promise<Value> {
  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<Kept = Value, Failed = never>(
    onKept?: ((value: Value) => Kept | PromiseLike<Kept>) | null,
    onFailed?: ((error: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Kept | Failed> {
    return super.then(onKept && ((value) => timeLimit.call(() => onKept(value))), onFailed);
  }
}

/** Assets whose promises run their callbacks under the time limit. */
export function limitAssets(assets: Assets): Assets {
  const limited: Pick<Assets, "read" | "image" | "typeset"> = {
    read: (path) => LimitedPromise.resolve(assets.read(path)),
    image: (source) => LimitedPromise.resolve(assets.image(source)),
    typeset: (text, font) => LimitedPromise.resolve(assets.typeset(text, font)),
  };
  return Object.setPrototypeOf(limited, assets) as Assets;
}
