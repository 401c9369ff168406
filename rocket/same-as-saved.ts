import type { Key } from "./track.ts";

/** RocketEditor saves six decimals, and the Qt editor may save only six digits. */
const ABSOLUTE_ERROR = 1.5e-6;
const RELATIVE_ERROR = 6e-6;

/** Whether two key lists differ by no more than an editor rounds them when it saves or opens a document. */
export function sameAsSaved(a: readonly Key[], b: readonly Key[]): boolean {
  return a.length === b.length && a.every((key, index) => isRounded(key, b[index] as Key));
}

function isRounded(a: Key, b: Key): boolean {
  if (a.row !== b.row || a.type !== b.type) return false;
  if (!Number.isFinite(a.value) || !Number.isFinite(b.value)) return Object.is(a.value, b.value);
  return Math.abs(a.value - b.value) <= Math.max(ABSOLUTE_ERROR, RELATIVE_ERROR * Math.abs(a.value));
}
