import type { Arena } from "./arena.ts";
import { BlockPool } from "./block-pool.ts";
import type { Heap } from "./heap.ts";
import type { Picture } from "./picture.ts";
import { BAND_ROWS, type FrameSurface, strideOf, surfaceBytes, writeHeader } from "./surface.ts";

/** The tiles' surfaces all live at once. Searching blocks for thousands of small ones would cost more than drawing them. */
const SMALL_BYTES = 65536;
/** As after a block of the heap. */
const OVERHANG_BYTES = 64;

/** Decides where a frame's surfaces live: in the finished picture, in a block that they share, or a band at a time. */
export class SurfaceMemory {
  private readonly lasting: BlockPool;
  private readonly wholes: BlockPool;
  private readonly bands: BlockPool;
  /** Until a surface takes it. */
  private picture: Picture | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly arena: Arena,
    private readonly threads: number,
  ) {
    this.lasting = new BlockPool(heap);
    this.wholes = new BlockPool(heap);
    this.bands = new BlockPool(heap);
  }

  reset(picture: Picture): void {
    this.picture = picture;
    this.lasting.reset();
    this.forgetLifetimes();
  }

  /** For when every surface that got its place by its lifetime has been used for the last time. */
  forgetLifetimes(): void {
    this.wholes.reset();
    this.bands.reset();
  }

  /** Gives a surface the picture's own memory, if that is free and of its shape. */
  offerPicture(surface: FrameSurface): void {
    const { picture } = this;
    const { width, height } = surface;
    if (surface.address !== 0 || picture?.width !== width || picture.height !== height) return;
    if (strideOf(width) !== width) return;
    this.picture = undefined;
    this.placeWhole(surface, picture.pixels.byteOffset);
  }

  /** Places a surface whose later uses are not known yet. */
  placeForFrame(surface: FrameSurface): void {
    this.offerPicture(surface);
    if (surface.address === 0) this.placeWhole(surface, this.lasting.take(surfaceBytes(surface), 0, 0).address);
  }

  /** Places a surface that has no place yet, once all its uses are recorded. */
  placeByLifetime(surface: FrameSurface, inTile: boolean): void {
    if (surface.address !== 0) return;
    if (surface.needsAllRows || surface.firstPhase !== surface.lastPhase) {
      const bytes = surfaceBytes(surface);
      if (inTile && bytes <= SMALL_BYTES) this.placeWhole(surface, this.arena.allocate(bytes + OVERHANG_BYTES));
      else this.placeWhole(surface, this.wholes.take(bytes, surface.firstPhase, surface.lastPhase).address);
      return;
    }
    const stride = strideOf(surface.width);
    const block = this.bands.take(stride * 4 * BAND_ROWS * this.threads, surface.firstOperation, surface.lastOperation);
    surface.address = block.address;
    writeHeader(this.heap, surface, block.address, stride, block.bytes / this.threads);
  }

  private placeWhole(surface: FrameSurface, address: number): void {
    surface.address = address;
    writeHeader(this.heap, surface, address, strideOf(surface.width));
  }
}
