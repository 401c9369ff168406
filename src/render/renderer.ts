import { Arena } from "./arena.ts";
import { checkCall } from "./check-arguments.ts";
import { trapIn } from "./draw-failure.ts";
import { DrawList } from "./draw-list.ts";
import { Heap } from "./heap.ts";
import type { Kernel } from "./kernel-types.ts";
import { OperationWriter } from "./operation-writer.ts";
import type { Picture, Size } from "./picture.ts";
import { Pool } from "./pool/pool.ts";
import type { StartHelpers } from "./pool/protocol.ts";
import { FrameSurface, surfaceBytes } from "./surface.ts";
import type { TimeLimit } from "./time-limit.ts";

/** The shared memory, the threads and the draw list that they run. */
export class Renderer {
  readonly heap = new Heap();
  readonly pool: Pool;
  readonly list: DrawList;
  private readonly arena = new Arena(this.heap);
  private readonly writer: OperationWriter;

  constructor(
    threads: number,
    startHelpers: StartHelpers,
    readonly timeLimit?: TimeLimit,
  ) {
    this.pool = new Pool(this.heap, threads, startHelpers);
    this.list = new DrawList(this.heap, this.pool);
    this.writer = new OperationWriter(this.heap, this.arena, this.pool.kernels);
  }

  /** A picture to draw frames into. It keeps its pixels until it is drawn into again or released. */
  createPicture({ width, height }: Size): Picture {
    const address = this.heap.allocate(surfaceBytes({ width, height }));
    return { width, height, pixels: new Uint8Array(this.heap.buffer, address, width * height * 4) };
  }

  releasePicture(picture: Picture): void {
    this.heap.free(picture.pixels.byteOffset);
  }

  /** Runs a computing kernel on all threads, now. */
  compute(kernel: Kernel, count: number, values: readonly unknown[]): void {
    checkCall(kernel, count, values);
    for (const value of values) {
      if (value instanceof FrameSurface) {
        throw new Error(`kernel "${kernel.name}" reads a picture that is not drawn yet. Use frame.computeInOrder.`);
      }
    }
    this.list.tiles.startAhead();
    this.arena.reset();
    const operation = this.writer.compute(kernel, count, values);
    if (this.pool.run(operation, this.writer.jobsOf(operation))) throw trapIn(kernel);
  }

  /** Drops a frame that the time limit stopped. Gives the kernel that was running, and whoever recorded what was. */
  abandon(): { readonly owner: unknown; readonly kernel: Kernel | undefined } {
    const stuck = this.pool.abandon();
    return { owner: this.list.ownerOf(stuck?.address), kernel: stuck?.kernel };
  }

  close(): void {
    this.pool.close();
  }
}
