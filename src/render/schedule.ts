import { DrawFailure, trapIn } from "./draw-failure.ts";
import type { Heap } from "./heap.ts";
import type { Entry, Pass } from "./pass.ts";
import type { Pool } from "./pool/pool.ts";
import { Operation } from "./pool/protocol.ts";
import { Recycler } from "./recycler.ts";
import { strideOf } from "./surface.ts";
import type { SurfaceMemory } from "./surface-memory.ts";

/** Hears how long each owner's operations took. */
export interface Timings {
  add(owner: unknown, milliseconds: number): void;
}

/** A chain of operations in shared memory, and the painters that go with it. */
class Phase {
  first = 0;
  last = 0;
  jobs = 0;
  readonly painters: Entry[] = [];
}

/** Gives recorded passes their memory, chains their operations by phase, and runs the phases in order. */
export class Schedule {
  /** The first failure of this frame. Nothing runs after it. */
  failure: DrawFailure | undefined;
  protected readonly phases = new Recycler(() => new Phase());
  /** The passes of this frame are the first `passCount`. The array keeps its length, so that it need not grow again. */
  private readonly passes: Pass[] = [];
  private passCount = 0;
  /** The painter that is running. */
  private painting: Entry | undefined;

  constructor(
    private readonly heap: Heap,
    protected readonly pool: Pool,
    private readonly memory: SurfaceMemory,
  ) {}

  reset(): void {
    this.phases.reset();
    this.memory.reset();
    this.passCount = 0;
    this.failure = this.painting = undefined;
  }

  /** Takes a pass that is fully recorded. Each of its operations follows those that its phase already has. */
  add(pass: Pass): void {
    const { surfaces, entries } = pass;
    this.passes[this.passCount++] = pass;
    for (let index = 0; index < surfaces.count; index++) this.memory.placeByLifetime(surfaces.at(index));
    const { ints } = this.heap;
    for (let index = 0; index < entries.count; index++) {
      const entry = entries.at(index);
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

  /** Runs all that was added since the last run. */
  run(timings?: Timings): void {
    for (let index = 0; index < this.phases.count && !this.failure; index++) {
      const { first, jobs, painters } = this.phases.at(index);
      for (this.painting of painters) this.paint(this.painting, timings);
      this.painting = undefined;
      this.noteTrap(this.pool.run(first, jobs));
    }
    this.phases.reset();
  }

  /** As `run`, and tells `timings` each owner's share of the threads' time. */
  runTimed(timings: Timings): void {
    const { pool } = this;
    pool.profiling = true;
    this.run(timings);
    pool.profiling = false;
    for (const { address, owner } of this.entries()) {
      const nanoseconds = address && (this.heap.ints[(address >> 2) + Operation.nanoseconds] ?? 0) >>> 0;
      timings.add(owner, nanoseconds / 1e6 / pool.threads);
    }
  }

  /** The owner of the operation at an address, or with none given, of the painter that is running. */
  ownerOf(operation: number | undefined): unknown {
    return (operation ? [...this.entries()].find(({ address }) => address === operation) : this.painting)?.owner;
  }

  /** Takes what the pool gave: 0, or the operation that trapped. */
  protected noteTrap(operation: number): void {
    if (operation === 0) return;
    for (const { address, owner, kernel } of this.entries()) {
      if (address === operation && kernel) this.failure ??= new DrawFailure(owner, trapIn(kernel));
    }
  }

  private *entries(): Generator<Entry> {
    for (const { entries } of this.passes.slice(0, this.passCount)) {
      for (let index = 0; index < entries.count; index++) yield entries.at(index);
    }
  }

  private phaseAt(index: number): Phase {
    while (this.phases.count <= index) {
      const phase = this.phases.take();
      phase.first = phase.jobs = 0;
      if (phase.painters.length > 0) phase.painters.length = 0;
    }
    return this.phases.at(index);
  }

  private paint({ painter, surface, owner }: Entry, timings: Timings | undefined): void {
    if (!painter || !surface) return;
    const start = timings ? performance.now() : 0;
    const { width, height, address } = surface;
    const stride = strideOf(width);
    try {
      painter({ pixels: new Uint32Array(this.heap.buffer, address, stride * height), stride, width, height });
    } catch (error) {
      this.failure ??= new DrawFailure(owner, error);
    }
    timings?.add(owner, performance.now() - start);
  }
}
