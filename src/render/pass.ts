import { clamp } from "../support/math.ts";
import type { Arena } from "./arena.ts";
import builtin from "./builtin/kernel.gen.ts";
import type { Kernel } from "./kernel-types.ts";
import type { Marks } from "./marks.ts";
import type { OperationWriter } from "./operation-writer.ts";
import { Placements } from "./placements.ts";
import { Recycler } from "./recycler.ts";
import { BAND_ROWS, type Bitmap, FrameSurface, SURFACE_HEADER_BYTES, type Surface } from "./surface.ts";

export type Painter = (bitmap: Bitmap) => void;

/** A kernel's operation in shared memory or a painter, and the surface that it draws on. */
export class Entry {
  phase = 0;
  owner: unknown;
  address = 0;
  kernel: Kernel | undefined;
  painter: Painter | undefined;
  surface: FrameSurface | undefined;
  /** Whether its kernel marks all the cells that it draws in. */
  leavesMarks = false;
}

/** What all the passes of a frame share. */
export interface PassSupplies {
  readonly arena: Arena;
  readonly writer: OperationWriter;
  readonly marks: Marks;
  readonly owner: unknown;
  /** How many operations the frame has so far. */
  operations: number;
}

/**
 * Records operations that depend only on each other, and cuts them into phases. Within a phase each band runs through
 * all the operations while it is in cache. A new phase begins where an operation reads rows that another band may still
 * be drawing.
 */
export class Pass {
  readonly entries = new Recycler(() => new Entry());
  readonly surfaces = new Recycler(() => new FrameSurface());
  private phase = 0;
  /** The surfaces that are placed in `placingPhase`. Nothing else may touch their target in that phase. */
  private readonly placing = new Placements();
  private placingPhase = -1;

  constructor(private readonly supplies: PassSupplies) {}

  reset(): void {
    this.entries.reset();
    this.surfaces.reset();
    this.phase = 0;
    this.placingPhase = -1;
  }

  createSurface(width: number, height: number): FrameSurface {
    const surface = this.surfaces.take();
    surface.width = width;
    surface.height = height;
    surface.header = this.supplies.arena.allocate(SURFACE_HEADER_BYTES);
    surface.address = 0;
    surface.needsAllRows = surface.isSampled = false;
    surface.messages = 0;
    surface.writtenInPhase = surface.usedInPhase = -1;
    surface.firstOperation = surface.lastOperation = this.supplies.operations;
    surface.firstPhase = surface.lastPhase = this.phase;
    return surface;
  }

  /** Starts a new phase if the kernel would read anywhere in a surface that this one is still drawing. */
  waitForTextures(kernel: Kernel, values: readonly unknown[]): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (kernel.parameters[index] !== "Texture" || !(value instanceof FrameSurface)) continue;
      if (value.writtenInPhase === this.phase) this.phase++;
    }
  }

  draw(kernel: Kernel, target: Surface, values: readonly unknown[], texture?: Surface): void {
    const busy = this.placing.target;
    if (this.placingPhase === this.phase && (busy === target || busy === texture || values.includes(busy)))
      this.phase++;
    const entry = this.add(this.supplies.writer.draw(kernel, target, values, texture), kernel, values);
    if (target instanceof FrameSurface) entry.surface = target;
    if (texture && kernel.parameters.includes("Paint")) this.use(texture);
    this.use(target);
    if (target instanceof FrameSurface) target.writtenInPhase = this.phase;
  }

  /**
   * Copies a surface into another. Each band of the source copies itself out while it is still in cache, so surfaces
   * that do not overlap need no barrier between them and no memory of their own.
   */
  place(source: Surface, target: FrameSurface, left: number, top: number): void {
    const { placing } = this;
    if (this.placingPhase !== this.phase || placing.target !== target || !placing.add(left, top, source)) {
      if (this.placingPhase === this.phase || target.usedInPhase === this.phase) this.phase++;
      placing.restart(target, left, top, source);
    }
    const address = this.supplies.writer.draw(builtin.copyOut, source, [target, left, top], undefined);
    this.add(address, builtin.copyOut, [source, target]);
    target.needsAllRows = true;
    this.placingPhase = this.phase;
  }

  /** See `Canvas.leaveOutRows`. What was drawn before the last barrier may have been read anywhere, so it stays. */
  leaveOutRows(surface: FrameSurface, from: number, to: number): void {
    const { entries } = this;
    const bands = Math.ceil(surface.height / BAND_ROWS);
    const first = Math.ceil(clamp(from, 0, surface.height) / BAND_ROWS);
    const end = to >= surface.height ? bands : Math.floor(Math.max(to, 0) / BAND_ROWS);
    const count = to < from ? bands - first + end : end - first;
    for (let index = entries.count - 1; count > 0 && index >= 0 && entries.at(index).phase === this.phase; index--) {
      if (entries.at(index).surface === surface) this.supplies.writer.skipJobs(entries.at(index).address, first, count);
    }
  }

  /** A surface at half the size. Each band halves itself while it is in cache, and may then be drawn on again. */
  halve(source: FrameSurface): FrameSurface {
    const half = this.createSurface(Math.ceil(source.width / 2), Math.ceil(source.height / 2));
    this.draw(builtin.halveOut, source, [half]);
    source.isSampled = half.needsAllRows = true;
    half.writtenInPhase = this.phase++;
    return half;
  }

  /** A computation in its place among the drawing, with a barrier on either side. */
  compute(kernel: Kernel, count: number, values: readonly unknown[], singly = false): void {
    this.phase++;
    this.add(this.supplies.writer.compute(kernel, count, values, singly), kernel, values);
    this.phase++;
  }

  paint(painter: Painter, target: FrameSurface): void {
    this.phase++;
    const entry = this.add(0, undefined, [target]);
    entry.painter = painter;
    entry.surface = target;
    target.needsAllRows = true;
    this.phase++;
  }

  private add(address: number, kernel: Kernel | undefined, values: readonly unknown[]): Entry {
    const entry = this.entries.take();
    entry.phase = this.phase;
    entry.owner = this.supplies.owner;
    entry.address = address;
    entry.kernel = kernel;
    entry.painter = entry.surface = undefined;
    entry.leavesMarks = values.includes(this.supplies.marks.cells);
    this.supplies.operations++;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      this.use(value);
      if (value instanceof FrameSurface && kernel?.parameters[index] === "Texture") value.isSampled = true;
    }
    return entry;
  }

  private use(value: unknown): void {
    if (!(value instanceof FrameSurface)) return;
    value.lastOperation = this.supplies.operations - 1;
    value.lastPhase = value.usedInPhase = this.phase;
  }
}
