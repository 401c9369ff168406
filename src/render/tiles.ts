import builtin from "./builtin/kernel.gen.ts";
import type { Heap } from "./heap.ts";
import { Pass, type PassSupplies } from "./pass.ts";
import type { Size } from "./picture.ts";
import { Placements } from "./placements.ts";
import type { Pool } from "./pool/pool.ts";
import { Recycler } from "./recycler.ts";
import { Schedule } from "./schedule.ts";
import type { FrameSurface, Surface } from "./surface.ts";
import { SurfaceMemory } from "./surface-memory.ts";

/**
 * Lets the helper threads draw a montage's tiles while the main thread is still recording the next ones.
 *
 * A tile is a pass of its own, which ends by copying its picture into a rectangle that nothing else has touched. It
 * depends on nothing else in the frame, so all tiles share their phases, and they run before the main pass.
 */
export class Tiles extends Schedule {
  private readonly tilePasses: Recycler<Pass>;
  private readonly rectangles = new Placements();
  /** The target as the tiles see it. It is no FrameSurface, so that their phases do not count towards its lifetime. */
  private readonly destination = { width: 0, height: 0, header: 0 };
  private mainPass: Pass | undefined;

  constructor(
    heap: Heap,
    pool: Pool,
    supplies: PassSupplies,
    private readonly mainMemory: SurfaceMemory,
  ) {
    super(heap, pool, new SurfaceMemory(heap, pool.threads, supplies.arena));
    this.tilePasses = new Recycler(() => new Pass(supplies));
  }

  /** Begins a frame in which a pass may have tiles, or in which none may. */
  override reset(mainPass?: Pass): void {
    super.reset();
    this.tilePasses.reset();
    this.rectangles.target = undefined;
    this.mainPass = mainPass;
  }

  /** The pass in which to record a tile of `target`. Undefined where it must be drawn in its turn, in `outer`. */
  begin(outer: Pass, target: FrameSurface, left: number, top: number, size: Size): Pass | undefined {
    const { rectangles, destination } = this;
    if (outer !== this.mainPass || target.usedInPhase >= 0) return undefined;
    if (rectangles.target === target) {
      if (!rectangles.add(left, top, size)) return undefined;
    } else {
      // A target that has its memory already has had tiles, whose rectangles are no longer known.
      if (target.address !== 0) return undefined;
      this.mainMemory.placeForFrame(target);
      rectangles.restart(target, left, top, size);
      destination.width = target.width;
      destination.height = target.height;
      destination.header = target.header;
    }
    const pass = this.tilePasses.take();
    pass.reset();
    return pass;
  }

  /** Ends the tile that `begin` allowed, with its picture and the same corner. */
  end(pass: Pass, picture: Surface, left: number, top: number): void {
    pass.draw(builtin.copyOut, picture, [this.destination, left, top]);
    this.add(pass);
    this.startAhead();
  }

  /** Hands the first phase of the waiting tiles to the helpers, if they are free, and returns at once. */
  startAhead(): void {
    const phase = this.phases.at(0);
    if (this.phases.count === 0 || phase.first === 0 || !this.pool.idle) return;
    this.pool.start(phase.first, phase.jobs);
    phase.first = phase.jobs = 0;
  }

  /** Runs the tiles that have ended so far to their last phase. */
  finish(): void {
    this.noteTrap(this.pool.join());
    this.run();
  }

  /** Waits for what has been started, and drops the rest. */
  abandon(): void {
    this.pool.join();
    this.phases.reset();
  }
}
