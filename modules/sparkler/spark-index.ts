import { clamp } from "tapline";
import { SPARKS, Spark, type Sparks } from "./sparks.ts";

/** Space is halved this many times at most, along x, y and z in turn. */
export const DEEPEST = 12;
const SIDE = 2 ** (DEEPEST / 3);
/** The index fills a cube of this half-side. Sparks beyond it are left out. */
const EXTENT = 2.4;
/** A node with more sparks is split. */
const LEAF_SPARKS = 96;

/** The bits of a cell's coordinate, with two zeros between each. */
function spread(cell: number): number {
  return (cell & 1) | ((cell & 2) << 2) | ((cell & 4) << 4) | ((cell & 8) << 6);
}

/** A leaf, valid during the call: its sparks are `index.order` from `from` up to `to`. */
export type Visitor = (from: number, to: number, depth: number, box: Float64Array) => void;

/** A binary partition of space over the live sparks. They are sorted so that each node's sparks lie together. */
export class SparkIndex {
  readonly order = new Uint16Array(SPARKS);
  private readonly cells = new Int16Array(SPARKS);
  private readonly starts = new Int32Array(2 ** DEEPEST + 2);
  /** The lowest x, y and z, then the highest. */
  private readonly box = Float64Array.of(-EXTENT, -EXTENT, -EXTENT, EXTENT, EXTENT, EXTENT);
  /** The centre's x, y and z, then the radius. */
  private readonly sphere = new Float64Array(4);

  build(sparks: Sparks): void {
    const { cells, starts, order } = this;
    const { count } = sparks;
    starts.fill(0);
    for (let nth = 0; nth < count; nth++) {
      const cell = cellOf(sparks, sparks.placeOf(nth));
      cells[nth] = cell;
      if (cell >= 0) starts[cell + 2] = (starts[cell + 2] ?? 0) + 1;
    }
    for (let cell = 2; cell < starts.length; cell++) starts[cell] = (starts[cell] ?? 0) + (starts[cell - 1] ?? 0);
    for (let nth = 0; nth < count; nth++) {
      const cell = cells[nth] ?? -1;
      if (cell < 0) continue;
      const at = starts[cell + 1] ?? 0;
      order[at] = sparks.placeOf(nth);
      starts[cell + 1] = at + 1;
    }
  }

  /** Visits every leaf that holds sparks and touches a sphere. */
  search(x: number, y: number, z: number, radius: number, visit: Visitor): void {
    const { sphere } = this;
    sphere[0] = x;
    sphere[1] = y;
    sphere[2] = z;
    sphere[3] = radius;
    this.descend(0, 0, visit);
  }

  private descend(cell: number, depth: number, visit: Visitor): void {
    const { box } = this;
    const cells = 1 << (DEEPEST - depth);
    const from = this.starts[cell] ?? 0;
    const to = this.starts[cell + cells] ?? 0;
    if (from === to || !this.touchesSphere()) return;
    if (to - from <= LEAF_SPARKS || depth === DEEPEST) {
      visit(from, to, depth, box);
      return;
    }
    const axis = depth % 3;
    const low = box[axis] ?? 0;
    const high = box[axis + 3] ?? 0;
    box[axis + 3] = (low + high) / 2;
    this.descend(cell, depth + 1, visit);
    box[axis + 3] = high;
    box[axis] = (low + high) / 2;
    this.descend(cell + cells / 2, depth + 1, visit);
    box[axis] = low;
  }

  private touchesSphere(): boolean {
    const { box, sphere } = this;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const center = sphere[axis] ?? 0;
      squared += (center - clamp(center, box[axis] ?? 0, box[axis + 3] ?? 0)) ** 2;
    }
    return squared <= (sphere[3] ?? 0) ** 2;
  }
}

function cellOf(sparks: Sparks, place: number): number {
  const perUnit = SIDE / (2 * EXTENT);
  const x = Math.floor((sparks.get(Spark.x, place) + EXTENT) * perUnit);
  const y = Math.floor((sparks.get(Spark.y, place) + EXTENT) * perUnit);
  const z = Math.floor((sparks.get(Spark.z, place) + EXTENT) * perUnit);
  if (!sparks.isAlive(place) || (x | y | z) >>> 0 >= SIDE) return -1;
  return (spread(x) << 2) | (spread(y) << 1) | spread(z);
}
