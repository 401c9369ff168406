/** Something that a key or a menu does. */
export interface PageCommand {
  /** As they are shown. */
  readonly keys: readonly string[];
  readonly does: string;
  /** `index` says which of the keys it was. */
  run(index: number): unknown;
  /** Its keys work only while the focus is in an element that matches this. */
  readonly within?: string;
  /** Where this says no, its keys are left to the next command that has them. */
  possible?(): boolean;
  readonly repeats?: boolean;
}

/** The direction of the first or the second of a pair of keys. */
export function sign(index: number): number {
  return index === 0 ? -1 : 1;
}

export function hasFocus(id: string): boolean {
  return document.activeElement?.id === id;
}
