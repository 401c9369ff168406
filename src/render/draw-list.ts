import { Arena } from "./arena.ts";
import { BlockPool } from "./block-pool.ts";
import builtin from "./builtin/kernel.gen.ts";
import { DrawFailure, trapIn } from "./draw-failure.ts";
import type { Heap } from "./heap.ts";
import type { Kernel } from "./kernel-types.ts";
import { OperationWriter } from "./operation-writer.ts";
import { Placements } from "./placements.ts";
import type { Pool } from "./pool/pool.ts";
import { Operation } from "./pool/protocol.ts";
import { Recycler } from "./recycler.ts";
import {
  BAND_ROWS,
  type Bitmap,
  FrameSurface,
  SURFACE_HEADER_BYTES,
  type Surface,
  strideOf,
  surfaceBytes,
  writeHeader,
} from "./surface.ts";

export type Painter = (bitmap: Bitmap) => void;

class Entry {
  phase = 0;
  owner: unknown;
  /** A kernel's operation in shared memory, or a painter and its surface. */
  address = 0;
  kernel: Kernel | undefined;
  painter: Painter | undefined;
  surface: FrameSurface | undefined;
}

/**
 * One frame's operations, in phases. Within a phase each band runs through all the operations while it is in cache;
 * a new phase begins where an operation reads rows that another band may still be drawing.
 */
export class DrawList {
  readonly arena: Arena;
  /** Whoever is recording: failures and times are charged to it. */
  owner: unknown;
  private readonly writer: OperationWriter;
  private readonly entries = new Recycler(() => new Entry());
  private readonly surfaces = new Recycler(() => new FrameSurface());
  private readonly wholeBlocks: BlockPool;
  private readonly bandBlocks: BlockPool;
  private phase = 0;
  /** The surface that this phase is placing others in, which nothing else may touch until the next. */
  private readonly placing = { target: undefined as FrameSurface | undefined, phase: -1, placements: new Placements() };

  constructor(
    private readonly heap: Heap,
    private readonly pool: Pool,
  ) {
    this.arena = new Arena(heap);
    this.writer = new OperationWriter(heap, this.arena, pool.kernels);
    this.wholeBlocks = new BlockPool(heap);
    this.bandBlocks = new BlockPool(heap);
  }

  reset(): void {
    this.arena.reset();
    this.entries.reset();
    this.surfaces.reset();
    this.pool.kernels.beginFrame();
    this.phase = 0;
    this.placing.phase = -1;
  }

  createSurface(width: number, height: number): FrameSurface {
    const surface = this.surfaces.take();
    surface.width = width;
    surface.height = height;
    surface.header = this.arena.allocate(SURFACE_HEADER_BYTES);
    surface.address = 0;
    surface.needsAllRows = false;
    surface.writtenInPhase = surface.usedInPhase = -1;
    surface.firstOperation = surface.lastOperation = this.entries.count;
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

  draw(kernel: Kernel, target: FrameSurface, values: readonly unknown[], texture?: Surface): void {
    const { phase, target: busy } = this.placing;
    if (phase === this.phase && (busy === target || busy === texture || values.includes(busy))) this.phase++;
    this.add(this.writer.draw(kernel, target, values, texture), kernel, values);
    if (kernel.parameters.includes("Paint")) this.use(texture);
    this.use(target);
    target.writtenInPhase = this.phase;
  }

  /**
   * Copies a surface into another. Each band of the source copies itself out while it is still in cache, so tiles
   * that do not overlap need no barrier between them and no memory of their own.
   */
  place(source: Surface, target: FrameSurface, left: number, top: number): void {
    const { placing } = this;
    const continues = placing.phase === this.phase && placing.target === target;
    if (!continues || !placing.placements.add(left, top, source.width, source.height)) {
      if (placing.phase === this.phase || target.usedInPhase === this.phase) this.phase++;
      placing.placements.reset();
      placing.placements.add(left, top, source.width, source.height);
    }
    const values = [target, left, top];
    this.add(this.writer.draw(builtin.copyOut, source, values, undefined), builtin.copyOut, values);
    this.use(source);
    target.needsAllRows = true;
    placing.target = target;
    placing.phase = this.phase;
  }

  /** A computation in its place among the drawing, with a barrier on either side. */
  compute(kernel: Kernel, count: number, values: readonly unknown[]): void {
    this.phase++;
    this.add(this.writer.compute(kernel, count, values), kernel, values);
    this.phase++;
  }

  paint(painter: Painter, target: FrameSurface): void {
    this.phase++;
    const entry = this.add(0, undefined, []);
    entry.painter = painter;
    entry.surface = target;
    this.use(target);
    target.needsAllRows = true;
    this.phase++;
  }

  /** Runs everything. Throws a DrawFailure that names the owner of what failed. */
  execute(charge?: (owner: unknown, milliseconds: number) => void): void {
    this.placeSurfaces();
    this.pool.profiling = charge !== undefined;
    for (let index = 0; index < this.entries.count; ) {
      const entry = this.entries.at(index);
      if (entry.painter) {
        const start = charge ? performance.now() : 0;
        this.runPainter(entry);
        charge?.(entry.owner, performance.now() - start);
        index++;
      } else {
        index = this.runPhase(index);
      }
    }
    this.pool.profiling = false;
    for (let index = 0; charge && index < this.entries.count; index++) {
      const { address, owner } = this.entries.at(index);
      const nanoseconds = address && (this.heap.ints[(address >> 2) + Operation.nanoseconds] ?? 0) >>> 0;
      charge(owner, nanoseconds / 1e6 / this.pool.threads);
    }
  }

  private add(address: number, kernel: Kernel | undefined, values: readonly unknown[]): Entry {
    const entry = this.entries.take();
    entry.phase = this.phase;
    entry.owner = this.owner;
    entry.address = address;
    entry.kernel = kernel;
    entry.painter = undefined;
    for (const value of values) this.use(value);
    return entry;
  }

  private use(value: unknown): void {
    if (!(value instanceof FrameSurface)) return;
    value.lastOperation = this.entries.count - 1;
    value.lastPhase = value.usedInPhase = this.phase;
  }

  private placeSurfaces(): void {
    const { threads } = this.pool;
    this.wholeBlocks.reset();
    this.bandBlocks.reset();
    for (let index = 0; index < this.surfaces.count; index++) {
      const surface = this.surfaces.at(index);
      const stride = strideOf(surface.width);
      if (surface.needsAllRows || surface.firstPhase !== surface.lastPhase) {
        surface.address ||= this.wholeBlocks.take(surfaceBytes(surface), surface.firstPhase, surface.lastPhase).address;
        writeHeader(this.heap, surface, surface.address, stride);
      } else {
        const bytes = stride * 4 * BAND_ROWS * threads;
        const block = this.bandBlocks.take(bytes, surface.firstOperation, surface.lastOperation);
        writeHeader(this.heap, surface, block.address, stride, block.bytes / threads);
      }
    }
  }

  /** Runs the phase that starts at an entry, and gives the index of the entry after it. */
  private runPhase(start: number): number {
    const first = this.entries.at(start);
    let jobs = 0;
    let end = start;
    for (let previous = 0; end < this.entries.count && this.entries.at(end).phase === first.phase; end++) {
      const { address } = this.entries.at(end);
      if (previous) this.heap.ints[(previous >> 2) + Operation.next] = address;
      jobs = Math.max(jobs, this.writer.jobsOf(address));
      previous = address;
    }
    const trapped = this.pool.run(first.address, jobs);
    for (let index = start; trapped && index < end; index++) {
      const { address, owner, kernel } = this.entries.at(index);
      if (address === trapped && kernel) throw new DrawFailure(owner, trapIn(kernel));
    }
    return end;
  }

  private runPainter({ painter, surface, owner }: Entry): void {
    if (!painter || !surface) return;
    const { width, height, address } = surface;
    const stride = strideOf(width);
    const pixels = new Uint32Array(this.heap.buffer, address, stride * height);
    try {
      painter({ pixels, stride, width, height });
    } catch (error) {
      throw new DrawFailure(owner, error);
    }
  }
}
