import { MAXIMUM_PAGES } from "../render/heap.ts";
import type { KernelLibrary } from "../render/kernel-types.ts";

const PAGE_BYTES = 65_536;
/** The kernel's arguments lie before its regions. */
const ARGUMENTS_BYTES = 256;
/** More than the slice and its scratch space need. Pages that are never touched cost nothing. */
const SCRATCH_BYTES = 2 ** 21;

/** A kernel over a slice with a memory of its own, so that it can work on a picture from anywhere. */
export interface LoneKernel<Name extends string> {
  /** The memory behind each of its arguments, which starts as zeros. */
  readonly regions: Readonly<Record<Name, Uint8Array>>;
  run(items: number): void;
}

/** `sizes` are the bytes that each argument points to, in the order of the arguments. */
export function loneKernel<Name extends string>(
  kernel: { readonly library: KernelLibrary; readonly name: string },
  sizes: Readonly<Record<Name, number>>,
): LoneKernel<Name> {
  let end = ARGUMENTS_BYTES;
  const places = Object.entries<number>(sizes).map(([name, size]) => {
    const start = end;
    end += Math.ceil(size / 16) * 16;
    return { name, start, size };
  });
  const initial = Math.ceil((end + SCRATCH_BYTES) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial, maximum: MAXIMUM_PAGES, shared: true });
  const module = new WebAssembly.Module(Buffer.from(kernel.library.wasm, "base64"));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const entry = exports[kernel.name] as (at: number, job: number, thread: number, scratch: number) => void;
  // As for every kernel over a slice: the items and the size of a slice, then eight bytes for each argument.
  const words = new Int32Array(memory.buffer);
  for (const [index, { start }] of places.entries()) words[2 + 2 * index] = start;
  const regions = places.map(({ name, start, size }) => [name, new Uint8Array(memory.buffer, start, size)]);
  return {
    regions: Object.fromEntries(regions),
    run(items) {
      words.fill(items, 0, 2);
      entry(0, 0, 0, end);
    },
  };
}
