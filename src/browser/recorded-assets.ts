// A page has no files, decoders or fonts. So `pack` notes what the modules ask of the host, and the page repeats the answers.
import type { Assets } from "../module/assets.ts";
import { InputError } from "../support/errors.ts";
import { hashText } from "../support/random.ts";

/** The answer to each request, by the request as text. */
export type RecordedAssets = Record<string, { readonly value: unknown } | { readonly error: string }>;

type Request = (...values: unknown[]) => Promise<unknown>;

/** Passes every request on, and puts its answer in `record`. */
export function recordAssets(assets: Assets, record: RecordedAssets): Assets {
  return answering(assets.clip, async (method, values) => {
    const key = keyOf(method, values);
    try {
      const value = await (assets[method] as Request)(...values);
      record[key] = { value };
      return value;
    } catch (error) {
      // The module may do without it. The message is not kept, since it has paths of the author's machine.
      record[key] = { error: `${key} failed when the demo was packed.` };
      throw error;
    }
  });
}

export function replayAssets(record: RecordedAssets, clip?: Assets["clip"]): Assets {
  return answering(clip, async (method, values) => {
    const key = keyOf(method, values);
    const answer = record[key] ?? { error: `${key} is not in this page. Ask for every asset in "create".` };
    if ("error" in answer) throw new InputError(answer.error);
    return answer.value;
  });
}

/**
 * Assets whose every request goes to one function, so that a new kind of asset needs no change here. A clip is not
 * plain data, and is packed apart.
 */
function answering(
  clip: Assets["clip"],
  answer: (method: keyof Assets, values: unknown[]) => Promise<unknown>,
): Assets {
  return new Proxy({} as Assets, {
    get: (_, method: keyof Assets): Request | Assets["clip"] => {
      if (method === "clip") return clip;
      // A page's files never change, so their paths identify them.
      return method === "identify" ? undefined : (...values: unknown[]) => answer(method, values);
    },
  });
}

function keyOf(method: string, values: readonly unknown[]): string {
  const brief = (value: unknown): string => {
    if (!(value instanceof Uint8Array)) return JSON.stringify(value);
    return `${value.length} bytes, ${hashText(0, value.join())}`;
  };
  return `${method}(${values.map(brief).join(", ")})`;
}
