import { clamp, type ModuleContext } from "tapline";
import kernel, { DEEPEST, EXTENT, STARTS_LENGTH } from "./sort.kernel.gen.ts";
import type { Sparks } from "./sparks.ts";

export { DEEPEST };

/** A node with more sparks is split. */
const LEAF_SPARKS = 96;

/** A leaf, valid during the call: its sparks are `index.order` from `from` up to `to`. */
export type Visitor = (from: number, to: number, depth: number, box: Float64Array) => void;

/** A binary partition of space over the live sparks. They are sorted so that each node's sparks lie together. */
export class SparkIndex {
  readonly order: Int32Array;
  private readonly starts: Int32Array;
  /** The lowest x, y and z, then the highest. */
  private readonly box = Float64Array.of(-EXTENT, -EXTENT, -EXTENT, EXTENT, EXTENT, EXTENT);

  constructor(
    private readonly context: ModuleContext,
    capacity: number,
  ) {
    this.order = context.ints(capacity);
    this.starts = context.ints(STARTS_LENGTH);
  }

  build({ fields, capacity, first, count }: Sparks): void {
    this.context.compute(kernel.sort, 1, fields, capacity, first, count, this.starts, this.order);
  }

  /** Visits every leaf that holds sparks and touches a sphere. */
  search(x: number, y: number, z: number, radius: number, visit: Visitor): void {
    this.descend(0, 0, [x, y, z, radius], visit);
  }

  /** `sphere` is the centre's x, y and z, then the radius. */
  private descend(cell: number, depth: number, sphere: readonly number[], visit: Visitor): void {
    const { box } = this;
    const cells = 1 << (DEEPEST - depth);
    const from = this.starts[cell] ?? 0;
    const to = this.starts[cell + cells] ?? 0;
    if (from === to || !this.touches(sphere)) return;
    if (to - from <= LEAF_SPARKS || depth === DEEPEST) {
      visit(from, to, depth, box);
      return;
    }
    const axis = depth % 3;
    const low = box[axis] ?? 0;
    const high = box[axis + 3] ?? 0;
    box[axis + 3] = (low + high) / 2;
    this.descend(cell, depth + 1, sphere, visit);
    box[axis + 3] = high;
    box[axis] = (low + high) / 2;
    this.descend(cell + cells / 2, depth + 1, sphere, visit);
    box[axis] = low;
  }

  private touches(sphere: readonly number[]): boolean {
    const { box } = this;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const center = sphere[axis] ?? 0;
      squared += (center - clamp(center, box[axis] ?? 0, box[axis + 3] ?? 0)) ** 2;
    }
    return squared <= (sphere[3] ?? 0) ** 2;
  }
}
