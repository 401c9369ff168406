import { Arena } from "./arena.ts";
import builtin from "./builtin/kernel.gen.ts";
import type { Heap } from "./heap.ts";
import { Marks } from "./marks.ts";
import { OperationWriter } from "./operation-writer.ts";
import { Pass, type PassSupplies } from "./pass.ts";
import type { Picture } from "./picture.ts";
import type { Pool } from "./pool/pool.ts";
import { Schedule, type Timings } from "./schedule.ts";
import { FrameSurface, type Surface } from "./surface.ts";
import { SurfaceMemory } from "./surface-memory.ts";
import { Tiles } from "./tiles.ts";

/** One frame's operations: its tiles, and the main pass, which runs after them. */
export class DrawList implements PassSupplies {
  readonly arena: Arena;
  readonly writer: OperationWriter;
  readonly main = new Pass(this);
  readonly tiles: Tiles;
  readonly marks: Marks;
  /** Whoever is recording. Failures and times are put down to it. */
  owner: unknown;
  operations = 0;
  private readonly memory: SurfaceMemory;
  private readonly schedule: Schedule;
  private timings: Timings | undefined;

  constructor(
    heap: Heap,
    private readonly pool: Pool,
  ) {
    this.marks = new Marks(heap);
    this.arena = new Arena(heap);
    this.writer = new OperationWriter(heap, this.arena, pool.kernels);
    this.memory = new SurfaceMemory(heap, pool.threads);
    this.schedule = new Schedule(heap, pool, this.memory);
    this.tiles = new Tiles(heap, pool, this, this.memory);
  }

  /** Begins a frame that is to end up in a picture. With `timings`, its operations are timed. */
  reset(picture: Picture, timings: Timings | undefined): void {
    this.arena.reset();
    this.main.reset();
    this.marks.beginFrame();
    this.schedule.reset();
    this.memory.useFor(picture);
    // Operations that ran out of turn could not be timed.
    this.tiles.reset(timings ? undefined : this.main);
    this.pool.kernels.beginFrame();
    this.timings = timings;
    this.operations = 0;
  }

  /** Runs everything, leaving `result` in the picture. Throws a DrawFailure that names the owner of what failed. */
  execute(result: Surface, picture: Picture): void {
    const { schedule, tiles } = this;
    if (result instanceof FrameSurface) this.memory.offerPicture(result);
    if (result instanceof FrameSurface && result.address === picture.pixels.byteOffset) {
      this.marks.spareClear(this.main, picture, this.writer);
    } else {
      this.main.compute(builtin.dropPadding, picture.height, [result, picture.pixels]);
    }
    tiles.finish();
    if (tiles.failure) throw tiles.failure;
    schedule.add(this.main);
    if (this.timings) schedule.runTimed(this.timings);
    else schedule.run();
    if (schedule.failure) throw schedule.failure;
    this.marks.endFrame();
  }

  /** For a frame that was stopped: the owner of the operation at an address, or else of the painter that was running. */
  ownerOf(operation: number | undefined): unknown {
    return this.tiles.ownerOf(operation) ?? this.schedule.ownerOf(operation);
  }

  /** Ends a frame, whether or not it was executed. Nothing of it runs afterwards. */
  close(): void {
    this.tiles.abandon();
  }
}
