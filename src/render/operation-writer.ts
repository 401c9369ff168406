import type { Arena } from "./arena.ts";
import { type Heap, roundUp } from "./heap.ts";
import { argumentOffset, type Color, type Kernel, type ParameterType } from "./kernel-types.ts";
import { packColor } from "./pack-color.ts";
import type { KernelTable } from "./pool/kernel-table.ts";
import { Operation } from "./pool/protocol.ts";
import { BAND_ROWS, SURFACE_HEADER_BYTES, type Surface, strideOf, writeHeader } from "./surface.ts";

/** The most slices that a computation is split into. */
export const MAXIMUM_SLICES = 32;

/** How many items each slice of a computation gets. */
function sliceSize(count: number): number {
  return count <= MAXIMUM_SLICES ? 1 : roundUp(count / MAXIMUM_SLICES, 4);
}

/** Keeps a value from −limit to limit, and turns NaN into 0. */
function bounded(value: number, limit: number): number {
  return value > limit ? limit : value < -limit ? -limit : value || 0;
}

const LARGEST_FLOAT = 1e30;

/** Writes calls of kernels into shared memory. No kernel is given NaN or an infinity as a number. */
export class OperationWriter {
  private readonly flatPaint = { width: 0, height: 0, header: 0 };

  constructor(
    private readonly heap: Heap,
    private readonly arena: Arena,
    private readonly kernels: KernelTable,
  ) {}

  /** The address of an operation that draws on `target`. A `Paint` argument becomes `texture` where there is one. */
  draw(kernel: Kernel, target: Surface, values: readonly unknown[], texture: Surface | undefined): number {
    const operation = this.begin(kernel, Math.ceil(target.height / BAND_ROWS), target.header, 0, values);
    for (let index = 0; index < values.length; index++) {
      const isPaint = kernel.parameters[index] === "Paint";
      const value = isPaint ? (texture ?? this.paintOf(values[index] as Color, target)) : values[index];
      this.writeArgument(operation, index, kernel, value);
    }
    return operation;
  }

  /** The address of an operation that computes `count` items. With `singly`, each item is a slice. */
  compute(kernel: Kernel, count: number, values: readonly unknown[], singly = false): number {
    const items = Math.max(0, Math.ceil(bounded(count, 2 ** 30)));
    const size = singly ? 1 : sliceSize(items);
    const operation = this.begin(kernel, Math.ceil(items / size), items, size, values);
    for (let index = 0; index < values.length; index++) this.writeArgument(operation, index, kernel, values[index]);
    return operation;
  }

  /** Has an operation skip `count` jobs from the `first`. */
  skipJobs(operation: number, first: number, count: number): void {
    this.writeWord(operation + 4 * Operation.firstSkipped, first);
    this.writeWord(operation + 4 * Operation.skipped, count);
  }

  jobsOf(operation: number): number {
    return this.heap.ints[(operation >> 2) + Operation.jobs] ?? 0;
  }

  private begin(kernel: Kernel, jobs: number, first: number, second: number, values: readonly unknown[]): number {
    const operation = this.arena.allocate(Operation.headerBytes + argumentOffset(values.length));
    const at = operation >> 2;
    const { ints } = this.heap;
    ints[at + Operation.next] = 0;
    ints[at + Operation.kernel] = this.kernels.slotOf(kernel);
    ints[at + Operation.jobs] = jobs;
    ints[at + Operation.nanoseconds] = 0;
    ints[at + Operation.skipped] = 0;
    ints[at + Operation.headerBytes / 4] = first;
    ints[at + Operation.headerBytes / 4 + 1] = second;
    return operation;
  }

  private writeArgument(operation: number, index: number, { parameters }: Kernel, value: unknown): void {
    const slot = operation + Operation.headerBytes + argumentOffset(index);
    const type = parameters[index];
    if (type === "f32") this.heap.floats[slot >> 2] = bounded(value as number, LARGEST_FLOAT);
    else if (type === "f64") this.heap.doubles[slot >> 3] = bounded(value as number, LARGEST_FLOAT);
    else if (type === "Floats" || type === "Ints" || type === "Bytes")
      this.writeArray(slot, type, value as ArrayLike<number>);
    else if (type === "i32") this.writeWord(slot, bounded(value as number, 2 ** 31 - 1));
    else if (type === "u32") this.writeWord(slot, (value as number) | 0);
    else if (type === "bool") this.writeWord(slot, value ? 1 : 0);
    else this.writeWord(slot, type === "Color" ? packColor(value as Color) : (value as Surface).header);
  }

  private writeWord(slot: number, word: number): void {
    this.heap.ints[slot >> 2] = word;
  }

  /** Shared arrays are passed as they are; any other is copied, so the module may reuse it at once. */
  private writeArray(slot: number, type: ParameterType, array: ArrayLike<number>): void {
    const shared = ArrayBuffer.isView(array) && this.heap.holds(array);
    const bytes = shared ? array.byteLength : array.length * (type === "Bytes" ? 1 : 4);
    this.writeWord(slot, shared ? array.byteOffset : this.copy(type, array, bytes));
    this.writeWord(slot + 4, bytes);
  }

  private copy(type: ParameterType, array: ArrayLike<number>, bytes: number): number {
    const address = this.arena.allocate(bytes);
    if (type === "Bytes") new Uint8Array(this.heap.buffer, address, array.length).set(array);
    else if (type === "Ints") this.heap.ints.set(array, address >> 2);
    else {
      const { floats } = this.heap;
      for (let index = 0; index < array.length; index++) {
        floats[(address >> 2) + index] = bounded(array[index] ?? 0, LARGEST_FLOAT);
      }
    }
    return address;
  }

  /** One row of the colour with a stride of zero, so kernels read a colour and a texture alike. */
  private paintOf(color: Color, target: Surface): Surface {
    const length = strideOf(target.width);
    const row = this.arena.allocate(length * 4);
    const paint = this.flatPaint;
    paint.width = target.width;
    paint.height = target.height;
    paint.header = this.arena.allocate(SURFACE_HEADER_BYTES);
    this.heap.ints.fill(packColor(color), row >> 2, (row >> 2) + length);
    writeHeader(this.heap, paint, row, 0);
    return paint;
  }
}
