import { expect, it } from "vitest";
import { bareKernel } from "./bare-kernel.ts";

const SOURCE = `import { Ints, Slice } from "tapline/kernel";
export function count(slice: Slice, tally: Ints): void {
  for (let i = 0; i < slice.index; i++) tally[0] += 1;
  for (let i = 0; i < 10; i++) {
    if (i & 1) continue;
    if (i === 8) break;
    for (let j = 0; j < i; j++) tally[1] += 1;
  }
  let k = 0;
  for (; k < 7; ) k += 3;
  tally[2] = k;
  for (let i = 0; ; i++) if (++tally[3] === 4) break;
}`;

it("keeps the meaning of empty, nested, continued, broken and headless loops", async () => {
  const { memory, kernels } = await bareKernel(SOURCE);
  const words = new Int32Array(memory.buffer);
  words.set([1, 1, 256]);
  kernels.count!(0, 0, 0, 1024);
  expect([...words.subarray(64, 68)]).toEqual([0, 12, 9, 4]);
}, 60_000);
