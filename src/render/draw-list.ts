import { Arena } from "./arena.ts";
import builtin from "./builtin/kernel.gen.ts";
import type { Heap } from "./heap.ts";
import type { Kernel } from "./kernel-types.ts";
import { OperationWriter } from "./operation-writer.ts";
import type { Picture, Size } from "./picture.ts";
import { Placements } from "./placements.ts";
import type { Pool } from "./pool/pool.ts";
import { Recycler } from "./recycler.ts";
import { type Charge, type Entry, type Painter, Schedule } from "./schedule.ts";
import { FrameSurface, SURFACE_HEADER_BYTES, type Surface } from "./surface.ts";
import { SurfaceMemory } from "./surface-memory.ts";

/**
 * One frame's operations, in phases. Within a phase each band runs through all the operations while it is in cache;
 * a new phase begins where an operation reads rows that another band may still be drawing.
 *
 * A tile depends on nothing else in the frame, so it counts its phases from zero and shares them with the other tiles.
 * Tiles run before the rest, and the helpers start on them while the main thread is still recording.
 */
export class DrawList {
  readonly arena: Arena;
  /** Whoever is recording: failures and times are charged to it. */
  owner: unknown;
  private readonly writer: OperationWriter;
  private readonly schedule: Schedule;
  private readonly memory: SurfaceMemory;
  private readonly surfaces = new Recycler(() => new FrameSurface());
  private phase = 0;
  private charge: Charge | undefined;
  /** Places surfaces in `placingPhase`, in which nothing else may touch their target. */
  private readonly placing = new Placements();
  private placingPhase = -1;
  private readonly tiling = new Placements();
  /** The tile being recorded, and where the list stood when it began. */
  private readonly tile = { open: false, outerPhase: 0, firstEntry: 0, firstSurface: 0 };

  constructor(
    heap: Heap,
    private readonly pool: Pool,
  ) {
    this.arena = new Arena(heap);
    this.writer = new OperationWriter(heap, this.arena, pool.kernels);
    this.schedule = new Schedule(heap, pool);
    this.memory = new SurfaceMemory(heap, this.arena, pool.threads);
  }

  /** Begins a frame that is to end up in a picture. With `charge`, its operations are timed. */
  reset(picture: Picture, charge: Charge | undefined): void {
    this.arena.reset();
    this.schedule.reset();
    this.memory.reset(picture);
    this.surfaces.reset();
    this.pool.kernels.beginFrame();
    this.charge = charge;
    this.phase = 0;
    this.placingPhase = -1;
    this.tiling.target = undefined;
  }

  createSurface(width: number, height: number): FrameSurface {
    const surface = this.surfaces.take();
    surface.width = width;
    surface.height = height;
    surface.header = this.arena.allocate(SURFACE_HEADER_BYTES);
    surface.address = 0;
    surface.needsAllRows = false;
    surface.writtenInPhase = surface.usedInPhase = -1;
    surface.firstOperation = surface.lastOperation = this.schedule.entries.count;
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
    const busy = this.placing.target;
    if (this.placingPhase === this.phase && (busy === target || busy === texture || values.includes(busy)))
      this.phase++;
    this.add(this.writer.draw(kernel, target, values, texture), kernel, values);
    if (texture && kernel.parameters.includes("Paint")) this.use(texture);
    this.use(target);
    target.writtenInPhase = this.phase;
  }

  /**
   * Copies a surface into another. Each band of the source copies itself out while it is still in cache, so surfaces
   * that do not overlap need no barrier between them and no memory of their own.
   */
  place(source: Surface, target: FrameSurface, left: number, top: number): void {
    if (this.tile.open && target === this.tiling.target) {
      // A surface placed in the tile's own may still be on its way.
      if (this.placingPhase === this.phase) this.phase++;
      this.copyOut(source, target, left, top);
      return;
    }
    const { placing } = this;
    if (this.placingPhase !== this.phase || placing.target !== target || !placing.add(left, top, source)) {
      if (this.placingPhase === this.phase || target.usedInPhase === this.phase) this.phase++;
      placing.restart(target, left, top, source);
    }
    this.copyOut(source, target, left, top);
    this.use(target);
    target.needsAllRows = true;
    this.placingPhase = this.phase;
  }

  /**
   * Says whether what follows, up to `endTile`, can be a tile. It must draw on new surfaces alone, read no other, and end
   * by placing one in this rectangle. Tiles that ran out of turn could not be timed.
   */
  beginTile(target: FrameSurface, left: number, top: number, size: Size): boolean {
    const { tile, tiling } = this;
    if (tile.open || this.charge || target.usedInPhase >= 0) return false;
    if (tiling.target === target) {
      if (!tiling.add(left, top, size)) return false;
    } else {
      if (target.address !== 0) return false;
      this.memory.placeForFrame(target);
      tiling.restart(target, left, top, size);
    }
    tile.open = true;
    tile.outerPhase = this.placingPhase === this.phase ? this.phase + 1 : this.phase;
    tile.firstEntry = this.schedule.entries.count;
    tile.firstSurface = this.surfaces.count;
    this.phase = 0;
    this.placingPhase = -1;
    return true;
  }

  endTile(): void {
    const { tile } = this;
    tile.open = false;
    this.phase = tile.outerPhase;
    this.placingPhase = -1;
    this.scheduleFrom(tile.firstEntry, tile.firstSurface, true);
    this.startTiles();
  }

  /** Gives the helpers the tiles that are waiting, if they have nothing to do. */
  startTiles(): void {
    this.schedule.startAhead();
  }

  /** Runs the tiles recorded so far to their end. */
  finishTiles(): void {
    this.schedule.run();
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

  /** Runs everything, leaving `result` in the picture. Throws a DrawFailure that names the owner of what failed. */
  execute(result: Surface, picture: Picture): void {
    const { schedule } = this;
    if (result instanceof FrameSurface) this.memory.offerPicture(result);
    if (!(result instanceof FrameSurface && result.address === picture.pixels.byteOffset)) {
      this.compute(builtin.dropPadding, picture.height, [result, picture.pixels]);
    }
    this.finishTiles();
    this.memory.forgetLifetimes();
    this.scheduleFrom(0, 0, false);
    if (this.charge) schedule.runTimed(this.charge);
    else schedule.run();
    if (schedule.failure) throw schedule.failure;
  }

  /** Ends a frame, whether or not it was executed. Nothing of it runs afterwards. */
  close(): void {
    this.schedule.cancel();
  }

  private scheduleFrom(firstEntry: number, firstSurface: number, inTile: boolean): void {
    const { surfaces } = this;
    for (let index = firstSurface; index < surfaces.count; index++) {
      this.memory.placeByLifetime(surfaces.at(index), inTile);
    }
    this.schedule.addFrom(firstEntry);
  }

  private copyOut(source: Surface, target: FrameSurface, left: number, top: number): void {
    this.add(this.writer.draw(builtin.copyOut, source, [target, left, top], undefined), builtin.copyOut, [source]);
  }

  private add(address: number, kernel: Kernel | undefined, values: readonly unknown[]): Entry {
    const entry = this.schedule.entries.take();
    entry.phase = this.phase;
    entry.owner = this.owner;
    entry.address = address;
    entry.kernel = kernel;
    entry.painter = undefined;
    entry.scheduled = false;
    for (const value of values) this.use(value);
    return entry;
  }

  private use(value: unknown): void {
    if (!(value instanceof FrameSurface)) return;
    value.lastOperation = this.schedule.entries.count - 1;
    value.lastPhase = value.usedInPhase = this.phase;
  }
}
