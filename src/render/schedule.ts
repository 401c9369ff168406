import { DrawFailure, trapIn } from "./draw-failure.ts";
import type { Heap } from "./heap.ts";
import type { Kernel } from "./kernel-types.ts";
import type { Pool } from "./pool/pool.ts";
import { Operation } from "./pool/protocol.ts";
import { Recycler } from "./recycler.ts";
import { type Bitmap, type FrameSurface, strideOf } from "./surface.ts";

export type Painter = (bitmap: Bitmap) => void;

/** Hears how long an owner's operation took. */
export type Charge = (owner: unknown, milliseconds: number) => void;

/** A kernel's operation in shared memory, or a painter and its surface. */
export class Entry {
  phase = 0;
  owner: unknown;
  address = 0;
  kernel: Kernel | undefined;
  painter: Painter | undefined;
  surface: FrameSurface | undefined;
  scheduled = false;
}

/** A chain of operations in shared memory, and the painters that go with it. */
class Phase {
  first = 0;
  last = 0;
  jobs = 0;
  readonly painters: Entry[] = [];
}

/** A frame's entries, and the running of those that are scheduled, phase by phase. */
export class Schedule {
  readonly entries = new Recycler(() => new Entry());
  /** The first failure of this frame. Nothing runs after it. */
  failure: DrawFailure | undefined;
  private readonly phases = new Recycler(() => new Phase());

  constructor(
    private readonly heap: Heap,
    private readonly pool: Pool,
  ) {}

  reset(): void {
    this.entries.reset();
    this.failure = undefined;
  }

  /** Schedules the entries from an index on, each after those that its phase already has. */
  addFrom(start: number): void {
    const { ints } = this.heap;
    for (let index = start; index < this.entries.count; index++) {
      const entry = this.entries.at(index);
      if (entry.scheduled) continue;
      entry.scheduled = true;
      const phase = this.phaseAt(entry.phase);
      if (entry.painter) {
        phase.painters.push(entry);
        continue;
      }
      if (phase.first === 0) phase.first = entry.address;
      else ints[(phase.last >> 2) + Operation.next] = entry.address;
      phase.last = entry.address;
      phase.jobs = Math.max(phase.jobs, ints[(entry.address >> 2) + Operation.jobs] ?? 0);
    }
  }

  /** Hands the first phase so far to the helpers, if they are free, and returns at once. */
  startAhead(): void {
    const phase = this.phases.at(0);
    if (this.phases.count === 0 || phase.first === 0 || !this.pool.idle) return;
    this.pool.start(phase.first, phase.jobs);
    phase.first = phase.jobs = 0;
  }

  /** Runs all that is scheduled. */
  run(charge?: Charge): void {
    this.noteTrap(this.pool.join());
    for (let index = 0; index < this.phases.count && !this.failure; index++) {
      const { first, jobs, painters } = this.phases.at(index);
      for (const entry of painters) this.paint(entry, charge);
      this.noteTrap(this.pool.run(first, jobs));
    }
    this.phases.reset();
  }

  /** Runs all that is scheduled, and charges each owner its share of the threads' time. */
  runTimed(charge: Charge): void {
    const { pool, entries } = this;
    pool.profiling = true;
    this.run(charge);
    pool.profiling = false;
    for (let index = 0; index < entries.count; index++) {
      const { address, owner } = entries.at(index);
      const nanoseconds = address && (this.heap.ints[(address >> 2) + Operation.nanoseconds] ?? 0) >>> 0;
      charge(owner, nanoseconds / 1e6 / pool.threads);
    }
  }

  /** Waits for what has been started, and drops the rest. */
  cancel(): void {
    this.pool.join();
    this.phases.reset();
  }

  private phaseAt(index: number): Phase {
    while (this.phases.count <= index) {
      const phase = this.phases.take();
      phase.first = phase.jobs = 0;
      if (phase.painters.length > 0) phase.painters.length = 0;
    }
    return this.phases.at(index);
  }

  private noteTrap(operation: number): void {
    for (let index = 0; operation !== 0 && index < this.entries.count; index++) {
      const { address, owner, kernel } = this.entries.at(index);
      if (address === operation && kernel) this.failure ??= new DrawFailure(owner, trapIn(kernel));
    }
  }

  private paint({ painter, surface, owner }: Entry, charge: Charge | undefined): void {
    if (!painter || !surface) return;
    const start = charge ? performance.now() : 0;
    const { width, height, address } = surface;
    const stride = strideOf(width);
    try {
      painter({ pixels: new Uint32Array(this.heap.buffer, address, stride * height), stride, width, height });
    } catch (error) {
      this.failure ??= new DrawFailure(owner, error);
    }
    charge?.(owner, performance.now() - start);
  }
}
