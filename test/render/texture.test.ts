import { random } from "tapline";
import { expect, it } from "vitest";
import { bareKernel } from "./bare-kernel.ts";

const SOURCE = `import { Floats, Ints, Slice, samplesIn, Texture } from "tapline/kernel";
export function read(slice: Slice, texture: Texture, at: Floats, out: Ints, batched: bool): void {
  out.set4(0, texture.sample(at.get4(0), at.get4(4)));
  out.set4(4, texture.sampleTiled(at.get4(0), at.get4(4)));
  if (!batched) return;
  const samples = samplesIn(slice.scratch);
  samples.aim(0, texture.pixels, texture.stride, at.get4(0), at.get4(4));
  samples.fetch(4, texture.stride, out.from(8));
}`;
const [HEADER, POSITIONS, OUT, PIXELS, SCRATCH] = [128, 256, 512, 1024, 8192];
const STRIDE = 64;

it("samples bilinearly: clamped, tiled and in batches, and safely at any position", async () => {
  const { memory, kernels } = await bareKernel(SOURCE);
  const bytes = new Uint8Array(memory.buffer);
  const words = new Int32Array(memory.buffer);

  /** The clamped, tiled and batched pixels at a position, which takes one lane among others that differ. */
  function read(x: number, y: number, lane: number, batched: boolean): number[][] {
    const positions = new Float32Array(memory.buffer, POSITIONS, 8).fill(0);
    positions[lane] = x;
    positions[4 + lane] = y;
    words.set([1, 1, HEADER, 0, POSITIONS, 0, OUT, 0, Number(batched)]);
    kernels.read!(0, 0, 0, SCRATCH);
    return [0, 16, 32].map((offset) => [...bytes.subarray(OUT + offset + 4 * lane).subarray(0, 4)]);
  }

  for (const [width, height] of [
    [1, 1],
    [7, 5],
    [16, 3],
  ] as const) {
    words.set([PIXELS, STRIDE, width, height], HEADER / 4);
    // The padding is noise too, and must never show.
    for (let index = 0; index < 1024; index++) bytes[PIXELS + index] = 256 * random(width, index);
    const clamped = (whole: number, size: number) => Math.min(Math.max(whole, 0), size - 1);
    const wrapped = (whole: number, size: number) => ((whole % size) + size) % size;
    const error = (pixel: number[], x: number, y: number, inside: typeof clamped) =>
      Math.max(
        ...pixel.map((level, channel) => {
          let exact = 0;
          for (const row of [Math.floor(y), Math.floor(y) + 1]) {
            for (const column of [Math.floor(x), Math.floor(x) + 1]) {
              const texel = bytes[PIXELS + inside(row, height) * STRIDE + 4 * inside(column, width) + channel]!;
              exact += texel * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
            }
          }
          return Math.abs(level - exact);
        }),
      );
    for (let index = 0; index < 600; index++) {
      const steps = index % 2 === 0 ? 1 : 16;
      const reach = index % 3 === 0 ? 200 : 1;
      const x = Math.round((random(1, index) * 1.5 - 0.25) * width * reach * steps) / steps;
      const y = Math.round((random(2, index) * 1.5 - 0.25) * height * reach * steps) / steps;
      const inside = x === clamped(x, width) && y === clamped(y, height);
      const [edged, tiled, batched] = read(x, y, (index >> 1) % 4, inside);
      const allowed = steps === 1 ? 0 : 1;
      expect(error(edged!, x, y, clamped), `clamped at ${x}, ${y}`).toBeLessThanOrEqual(allowed);
      expect(error(tiled!, x, y, wrapped), `tiled at ${x}, ${y}`).toBeLessThanOrEqual(allowed);
      if (inside) expect(error(batched!, x, y, clamped), `batched at ${x}, ${y}`).toBeLessThanOrEqual(allowed);
    }
    for (let row = 0; row < height; row++) bytes.fill(77, PIXELS + row * STRIDE, PIXELS + row * STRIDE + 4 * width);
    for (const wild of [Number.NaN, Number.POSITIVE_INFINITY, -1e30, 3e9, -1e-6, width - 1e-4]) {
      expect(new Set(read(wild, wild, 1, false).slice(0, 2).flat()), String(wild)).toEqual(new Set([77]));
    }
  }
}, 120_000);
