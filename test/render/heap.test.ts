import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Heap } from "../../src/render/heap.ts";

describe("the heap", () => {
  it("never overlaps blocks, and reuses all that is freed", () => {
    const heap = new Heap();
    const start = heap.allocate(0);
    heap.free(start);
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(5000), fc.option(fc.nat()))), (moves) => {
        const live: { address: number; bytes: number }[] = [];
        for (const [bytes, freed] of moves) {
          const address = heap.allocate(bytes);
          expect(live.some((block) => address < block.address + block.bytes && block.address < address + bytes)).toBe(
            false,
          );
          live.push({ address, bytes });
          if (freed !== null) heap.free(live.splice(freed % live.length, 1)[0]!.address);
        }
        for (const { address } of live) heap.free(address);
        const whole = heap.allocate(1_000_000);
        heap.free(whole);
        expect([whole, heap.used]).toEqual([start, 0]);
      }),
      { seed: 7, numRuns: 50 },
    );
  });

  it("changes no block when it is touched, and grows to what is touched", () => {
    const heap = new Heap();
    const address = heap.allocate(20_000);
    const block = new Uint8Array(heap.buffer, address, 20_000).fill(7);
    heap.touch(0, 40 * 2 ** 20);
    expect([new Set(block), heap.buffer.byteLength > 40 * 2 ** 20]).toEqual([new Set([7]), true]);
  });

  it("names its limit", () => {
    expect(() => new Heap().allocate(2 ** 31)).toThrow("2 GiB");
  });
});
