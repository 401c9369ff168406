import type { Arena } from "./arena.ts";
import { BlockPool } from "./block-pool.ts";
import type { Heap } from "./heap.ts";
import type { Picture } from "./picture.ts";
import { BAND_ROWS, type FrameSurface, strideOf, surfaceBytes, writeHeader } from "./surface.ts";

const SMALL_BYTES = 65536;
/** Room for a vector that overhangs a surface's end, as the heap leaves after each of its blocks. */
const OVERHANG_BYTES = 64;

/** Decides where a frame's surfaces live: in the finished picture, in a block that they share, or a band at a time. */
export class SurfaceMemory {
  private readonly forFrame: BlockPool;
  private readonly forPhases: BlockPool;
  private readonly forBands: BlockPool;
  /** The finished picture, as long as no surface has taken its memory. */
  private picture: Picture | undefined;

  /** With an arena, small surfaces go there. That spares a search among blocks where thousands of them live at once. */
  constructor(
    private readonly heap: Heap,
    private readonly threads: number,
    private readonly arena?: Arena,
  ) {
    this.forFrame = new BlockPool(heap);
    this.forPhases = new BlockPool(heap);
    this.forBands = new BlockPool(heap);
  }

  reset(): void {
    this.forFrame.reset();
    this.forPhases.reset();
    this.forBands.reset();
  }

  useFor(picture: Picture): void {
    this.picture = picture;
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
    if (surface.address === 0) this.placeWhole(surface, this.forFrame.take(surfaceBytes(surface), 0, 0).address);
  }

  /** Places a surface that has no place yet, once all its uses are recorded. */
  placeByLifetime(surface: FrameSurface): void {
    if (surface.address !== 0) return;
    if (surface.needsAllRows || surface.firstPhase !== surface.lastPhase) {
      const bytes = surfaceBytes(surface);
      if (this.arena && bytes <= SMALL_BYTES) this.placeWhole(surface, this.arena.allocate(bytes + OVERHANG_BYTES));
      else this.placeWhole(surface, this.forPhases.take(bytes, surface.firstPhase, surface.lastPhase).address);
      return;
    }
    const stride = strideOf(surface.width);
    const block = this.forBands.take(
      stride * 4 * BAND_ROWS * this.threads,
      surface.firstOperation,
      surface.lastOperation,
    );
    surface.address = block.address;
    writeHeader(this.heap, surface, block.address, stride, block.bytes / this.threads);
  }

  private placeWhole(surface: FrameSurface, address: number): void {
    surface.address = address;
    writeHeader(this.heap, surface, address, strideOf(surface.width));
  }
}
