import { TaplineError } from "../support/errors.ts";

const PAGE_BYTES = 65536;
const SYSTEM_PAGE_BYTES = 4096;
/** Just under 2 GiB, so that every address is a positive 32-bit integer. */
export const MAXIMUM_PAGES = 32767;
/** Blocks start on a cache line, so that no two share one. */
const ALIGNMENT = 64;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

interface Gap {
  address: number;
  bytes: number;
}

/** A WebAssembly memory that threads can share, and its allocator. Views stay valid when it grows. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  buffer: ArrayBufferLike = this.memory.buffer;
  ints = new Int32Array(this.buffer);
  floats = new Float32Array(this.buffer);
  doubles = new Float64Array(this.buffer);
  /** Bytes in live blocks. */
  used = 0;
  private readonly buffers = new WeakSet<ArrayBufferLike>([this.buffer]);
  private readonly sizes = new Map<number, number>();
  /** The free memory, in order of address. The first page stays unused, so a kernel's null pointer harms nothing. */
  private readonly gaps: Gap[] = [{ address: PAGE_BYTES, bytes: (MAXIMUM_PAGES - 1) * PAGE_BYTES }];

  /** The address of a block of undefined content, with slack after it for a vector that overhangs its end. */
  allocate(wanted: number): number {
    const bytes = roundUp(wanted, ALIGNMENT) + ALIGNMENT;
    const gap = wanted >= 0 ? this.gaps.find((candidate) => candidate.bytes >= bytes) : undefined;
    if (!gap) {
      throw new TaplineError(
        `cannot find ${Math.ceil(wanted / 2 ** 20)} MiB more in the 2 GiB of drawing memory. Use a smaller size or fewer layers.`,
      );
    }
    const { address } = gap;
    this.growTo(address + bytes);
    gap.address += bytes;
    gap.bytes -= bytes;
    if (gap.bytes === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
    this.sizes.set(address, bytes);
    this.used += bytes;
    return address;
  }

  free(address: number): void {
    const bytes = this.sizes.get(address);
    if (bytes === undefined) return;
    this.sizes.delete(address);
    this.used -= bytes;
    const following = this.gaps.findIndex((gap) => gap.address > address);
    const index = following < 0 ? this.gaps.length : following;
    this.gaps.splice(index, 0, { address, bytes });
    this.joinWithNext(index);
    this.joinWithNext(index - 1);
  }

  /** Makes the system supply the pages between two offsets now, rather than at their first use. No byte changes. */
  touch(from: number, to: number): void {
    this.growTo(PAGE_BYTES + to);
    for (let at = roundUp(from, SYSTEM_PAGE_BYTES); at < to; at += SYSTEM_PAGE_BYTES) {
      Atomics.add(this.ints, (PAGE_BYTES + at) >> 2, 0);
    }
  }

  /** Whether kernels can read this array where it is. */
  holds(array: ArrayBufferView): boolean {
    return this.buffers.has(array.buffer);
  }

  private joinWithNext(index: number): void {
    const gap = this.gaps[index];
    const next = this.gaps[index + 1];
    if (!gap || !next || gap.address + gap.bytes !== next.address) return;
    gap.bytes += next.bytes;
    this.gaps.splice(index + 1, 1);
  }

  private growTo(end: number): void {
    const pages = this.buffer.byteLength / PAGE_BYTES;
    if (end <= this.buffer.byteLength) return;
    this.memory.grow(Math.min(roundUp(end / PAGE_BYTES, 256), MAXIMUM_PAGES) - pages);
    this.buffer = this.memory.buffer;
    this.buffers.add(this.buffer);
    this.ints = new Int32Array(this.buffer);
    this.floats = new Float32Array(this.buffer);
    this.doubles = new Float64Array(this.buffer);
  }
}
