import { type Sample, simplifyCurve } from "../../../../rocket/simplify-curve.ts";
import type { KeyEntry } from "../../protocol.ts";
import { type Keys, keyBeside, valueAt, withRange } from "./key-list.ts";

/**
 * A track with a recording in the place of the keys that it passed over. `resting` is the tap's value where the track
 * has no keys. One more key is added where the recording would otherwise change what plays before it.
 */
export function withRecording(keys: Keys, samples: readonly Sample[], tolerance: number, resting: number): Keys {
  const recorded = simplifyCurve(samples, tolerance).map(({ row, value, type }): KeyEntry => [row, value, type]);
  const [first, last] = [recorded[0], samples.at(-1)];
  if (!first || !last) return keys;
  const [from, start] = first;
  const [earlier, old] = [keyBeside(keys, from, -1), valueAt(keys, from - 1) ?? resting];
  const undisturbed = earlier?.[2] === 0 || earlier?.[0] === from - 1 || Math.abs(old - start) <= tolerance;
  if (from > 0 && !undisturbed) recorded.unshift([from - 1, old, 0]);
  return withRange(keys, from, Math.round(last.row), recorded);
}
