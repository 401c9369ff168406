import type { ArrayType, SharedArray } from "../render/arena.ts";
import type { Heap } from "../render/heap.ts";

/** Arrays of zeros in shared memory, which kernels use in place. They are freed when their context is destroyed. */
export class Allocator {
  /** @internal The bytes of each live array, by address. */
  readonly blocks = new Map<number, Uint8Array>();

  /** @internal */
  constructor(protected readonly heap: Heap) {}

  floats(length: number): Float32Array {
    return this.array(Float32Array, length);
  }

  ints(length: number): Int32Array {
    return this.array(Int32Array, length);
  }

  bytes(length: number): Uint8Array {
    return this.array(Uint8Array, length);
  }

  /** @internal */
  releaseAll(): void {
    for (const address of this.blocks.keys()) this.heap.free(address);
    this.blocks.clear();
  }

  protected array<View extends SharedArray>(type: ArrayType<View>, length: number): View {
    const size = length * type.BYTES_PER_ELEMENT;
    const address = this.heap.allocate(size);
    this.blocks.set(address, new Uint8Array(this.heap.buffer, address, size).fill(0));
    return new type(this.heap.buffer, address, length);
  }
}
