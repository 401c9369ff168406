import type { ComputeKernel } from "../render/kernel-types.ts";
import type { Renderer } from "../render/renderer.ts";
import { type Bitmap, type Surface, strideOf, surfaceBytes, writeHeader } from "../render/surface.ts";
import type { Catalog } from "../settings/param-types.ts";
import type { Setup } from "../settings/setup.ts";
import type { Report } from "../support/errors.ts";
import { Allocator } from "./allocator.ts";
import type { Assets, DecodedImage } from "./assets.ts";
import type { Insider } from "./insider.ts";
import type { Child } from "./param.ts";
import { sharesOf } from "./shares.ts";

const BITMAP_HEADER_BYTES = 64;

/** What a context hands down to its children. */
export interface Origin {
  /** Takes the place of the demo's seed. */
  readonly seed?: number;
  /** The time before which its simulations do not run. */
  readonly start?: number;
}

/** What the host lends to every module. */
export interface ModuleServices {
  readonly renderer: Pick<Renderer, "heap" | "compute">;
  readonly assets: Assets;
  readonly report: Report;
  catalog(): Catalog;
  insiderOf(owner: Owner): Insider;
  /** Frees memory now, or if a frame is being drawn, once its operations have run. */
  afterFrame(cleanUp: () => void): void;
}

/** The part of a context that its own module may reach. */
interface Owner {
  readonly path: string;
  readonly seed: number;
  spawn(setup: Setup, relativePath: string, origin?: Origin): Child;
  despawn(child: Child): void;
}

/** Memory that belongs to all the contexts that share it. */
export type SharedMemory = Pick<ModuleContext, "floats" | "ints" | "bytes" | "bitmap" | "bitmapOf" | "compute">;

/** What a module's `create` works with. A module may keep it, to manage caches or children while it draws. */
export class ModuleContext extends Allocator {
  /** Gives the arrays of a simulation's state, which the host checkpoints and restores. Allocate them in `create`. */
  readonly state: Allocator;
  private readonly shares: { leave(): void }[] = [];

  /** @internal */
  constructor(
    private readonly context: Owner,
    private readonly services: ModuleServices,
  ) {
    super(services.renderer.heap);
    this.state = new Allocator(this.heap);
  }

  get path(): string {
    return this.context.path;
  }

  /** A seed for this module alone, made from the demo's seed and the path. */
  get seed(): number {
    return this.context.seed;
  }

  get assets(): Assets {
    return this.services.assets;
  }

  get catalog(): Catalog {
    return this.services.catalog();
  }

  /** @internal */
  get insider(): Insider {
    return this.services.insiderOf(this.context);
  }

  /** @internal Has something outside our memory freed when the context is destroyed. */
  onRelease(leave: () => void): void {
    this.shares.push({ leave });
  }

  /** Prints a message for the user. */
  report(message: string): void {
    this.services.report(message);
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

  /** A bitmap that holds a copy of an image. Its alpha is not premultiplied. */
  bitmapOf({ width, height, pixels }: Pick<DecodedImage, "width" | "height" | "pixels">): Surface & Bitmap {
    const bitmap = this.bitmap(width, height);
    for (let y = 0; y < height; y++) bitmap.pixels.set(pixels.subarray(y * width, (y + 1) * width), y * bitmap.stride);
    return bitmap;
  }

  /**
   * Makes something once for all the contexts that ask by the same key, such as the bitmap of a photo. The key must
   * hold the module's name and all that the result depends on, and the result must not be changed. Its memory is freed
   * with the last context that asked.
   */
  shared<Value>(key: string, make: (memory: SharedMemory) => Value | Promise<Value>): Promise<Value> {
    const memory = new ModuleContext(this.context, this.services);
    const share = sharesOf(this.services.assets, this.heap).join(
      key,
      async () => make(memory),
      () => memory.releaseAll(),
    );
    this.shares.push(share);
    return share.value;
  }

  /** Gives back an array or a bitmap early. Operations already recorded in this frame can still read it. */
  release(item: ArrayBufferView | Surface): void {
    const address = "header" in item ? item.header : item.byteOffset;
    if (this.blocks.delete(address)) this.services.afterFrame(() => this.heap.free(address));
  }

  /** Runs a kernel over `count` items on all threads, now. */
  compute<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    this.services.renderer.compute(kernel, count, values);
  }

  /**
   * Makes a child at `PATH/place/NAME`, where PATH is this context's and NAME the child's module. A ref outside the
   * child finds it only in a frame in which it has already been drawn.
   */
  spawn(setup: Setup, place: string, origin?: Origin): Child {
    return this.context.spawn(setup, `${place}/${setup.schema.name}`, origin);
  }

  despawn(child: Child): void {
    this.context.despawn(child);
  }

  /** @internal */
  override releaseAll(): void {
    super.releaseAll();
    this.state.releaseAll();
    for (const share of this.shares.splice(0)) share.leave();
  }
}
