import type { ComputeKernel } from "../render/kernel-types.ts";
import { type Bitmap, type Surface, strideOf, surfaceBytes, writeHeader } from "../render/surface.ts";
import type { Catalog } from "../settings/param-types.ts";
import type { Setup } from "../settings/setup.ts";
import { Allocator } from "./allocator.ts";
import type { Assets } from "./assets.ts";
import type { Context, Origin } from "./context.ts";
import type { Child } from "./param.ts";

const BITMAP_HEADER_BYTES = 64;

/** What a module's `create` works with. A module may keep it, to manage caches or children while it draws. */
export class ModuleContext extends Allocator {
  /** For a simulation's state: the host checkpoints and restores these arrays. Allocate them in `create`. */
  readonly state: Allocator;

  constructor(private readonly context: Context) {
    super(context.stage.renderer.heap);
    this.state = new Allocator(this.heap);
  }

  get path(): string {
    return this.context.path;
  }

  /** From the demo's seed and the path. */
  get seed(): number {
    return this.context.seed;
  }

  get assets(): Assets {
    return this.context.stage.assets;
  }

  get catalog(): Catalog {
    return this.context.stage.catalog;
  }

  /** Tells the user something. */
  report(message: string): void {
    this.context.stage.report(message);
  }

  /** A picture of zeros to fill and pass to kernels as a `Texture`. Its alpha is the module's to use. */
  bitmap(width: number, height: number): Surface & Bitmap {
    const header = this.bytes(BITMAP_HEADER_BYTES + surfaceBytes({ width, height })).byteOffset;
    const stride = strideOf(width);
    const pixels = new Uint32Array(this.heap.buffer, header + BITMAP_HEADER_BYTES, stride * height);
    const bitmap = { width, height, header, stride, pixels };
    writeHeader(this.heap, bitmap, pixels.byteOffset, stride);
    return bitmap;
  }

  /** Gives back an array or a bitmap early. Operations already recorded in this frame can still read it. */
  release(item: ArrayBufferView | Surface): void {
    const address = "header" in item ? item.header : item.byteOffset;
    if (this.blocks.delete(address)) this.context.stage.afterFrame(() => this.heap.free(address));
  }

  /** Runs a kernel over `count` items on all threads, now. */
  compute<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    this.context.stage.renderer.compute(kernel, count, values);
  }

  /** Makes a child at `PATH/place/NAME`, where PATH is this context's and NAME the child's module. */
  spawn(setup: Setup, place: string, origin?: Origin): Child {
    return this.context.addChild(setup, `${place}/${setup.schema.name}`, origin);
  }

  despawn(child: Child): void {
    (child as Context).destroy();
  }

  override releaseAll(): void {
    super.releaseAll();
    this.state.releaseAll();
  }
}
