import { type Heap, roundUp } from "./heap.ts";

const SMALLEST_CHUNK = 256 * 1024;

export interface ArrayType<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

export type SharedArray = Float32Array | Int32Array | Uint32Array | Uint8Array;

/** Shared memory that lasts until the next `reset`. In the steady state it allocates nothing, not even views. */
export class Arena {
  private readonly chunks: number[] = [];
  private start = 0;
  private next = 0;
  private end = 0;
  private capacity = 0;
  private readonly views: SharedArray[] = [];
  private viewCount = 0;

  constructor(private readonly heap: Heap) {}

  reset(): void {
    if (this.chunks.length > 1) {
      // One chunk that holds as much as all of them makes the next frame's addresses repeat.
      const total = this.capacity;
      for (const chunk of this.chunks.splice(0)) this.heap.free(chunk);
      this.capacity = 0;
      this.addChunk(total);
    }
    this.next = this.start;
    this.viewCount = 0;
  }

  /** Gives the address of bytes that are not cleared. They start on a cache line. */
  allocate(wanted: number): number {
    const bytes = roundUp(wanted, 64);
    if (!(bytes >= 0 && this.next + bytes <= this.end))
      this.addChunk(wanted < 0 ? wanted : Math.max(bytes, SMALLEST_CHUNK));
    this.next += bytes;
    return this.next - bytes;
  }

  /** An array of zeros, or of garbage where it is not `cleared`. */
  array<View extends SharedArray>(type: ArrayType<View>, length: number, cleared = true): View {
    const bytes = length * type.BYTES_PER_ELEMENT;
    const address = this.allocate(bytes);
    // Shared memory is filled an element at a time, so wide ones are quicker.
    if (cleared) this.heap.doubles.fill(0, address >> 3, (address + bytes + 7) >> 3);
    const last = this.views[this.viewCount];
    const reusable = last instanceof type && last.byteOffset === address && last.length === length;
    const view = reusable ? last : new type(this.heap.buffer, address, length);
    this.views[this.viewCount++] = view;
    return view;
  }

  private addChunk(bytes: number): void {
    this.start = this.heap.allocate(bytes);
    this.next = this.start;
    this.end = this.start + bytes;
    this.capacity += bytes;
    this.chunks.push(this.start);
  }
}
