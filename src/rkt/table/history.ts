import type { Version } from "./demo-store.ts";

const MAXIMUM_CHANGES = 200;
/** Large demo files keep their older changes, but not a copy of the file for each. */
const MAXIMUM_VERSION_BYTES = 4 * 2 ** 20;

/** One side of a change: the slot's settings, undefined where it is empty, and the whole demo file. */
export interface Side {
  readonly text: string | undefined;
  version: Version | undefined;
}

export interface Change {
  readonly slot: number;
  readonly before: Side;
  readonly after: Side;
}

/** The changes that can be undone and redone. The oldest are forgotten, so that memory stays bounded. */
export class History {
  private stacks: Record<"undo" | "redo", Change[]> = { undo: [], redo: [] };

  record(change: Change): void {
    this.stacks = { undo: [...this.stacks.undo, change].slice(-MAXIMUM_CHANGES), redo: [] };
    let bytes = 0;
    for (const { before, after } of [...this.stacks.undo].reverse()) {
      if (bytes > MAXIMUM_VERSION_BYTES) before.version = after.version = undefined;
      bytes += before.version?.bytes.length ?? 0;
    }
  }

  next(direction: "undo" | "redo"): Change | undefined {
    return this.stacks[direction].at(-1);
  }

  move(direction: "undo" | "redo"): void {
    this.stacks[direction === "undo" ? "redo" : "undo"].push(...this.stacks[direction].splice(-1));
  }

  forget(isOutdated: (slot: number) => boolean): void {
    const keep = (changes: Change[]): Change[] => changes.filter(({ slot }) => !isOutdated(slot));
    this.stacks = { undo: keep(this.stacks.undo), redo: keep(this.stacks.redo) };
  }
}
