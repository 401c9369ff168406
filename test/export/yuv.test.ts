import fc from "fast-check";
import { expect, test } from "vitest";
import { packYuv, yuvLength } from "../../src/export/yuv.ts";

/** BT.709 in limited range, from the standard's own weights. */
function exactPlanes(width: number, height: number, pixels: Uint8Array): number[] {
  const at = (x: number, y: number, c: number) =>
    pixels[(Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4 + c]! / 255;
  const luma = (x: number, y: number) => 0.2126 * at(x, y, 0) + 0.7152 * at(x, y, 1) + 0.0722 * at(x, y, 2);
  const plane = (step: number, sample: (x: number, y: number) => number) => {
    const columns = Math.ceil(width / step);
    const length = columns * Math.ceil(height / step);
    return Array.from({ length }, (_, i) => sample((i % columns) * step, Math.floor(i / columns) * step));
  };
  const chroma = (c: number, span: number) =>
    plane(2, (x, y) => {
      const differences = [0, 1, 2, 3].map((i) => at(x + (i & 1), y + (i >> 1), c) - luma(x + (i & 1), y + (i >> 1)));
      return 128 + (224 * differences.reduce((a, b) => a + b)) / 4 / span;
    });
  return [...plane(1, (x, y) => 16 + 219 * luma(x, y)), ...chroma(2, 1.8556), ...chroma(0, 1.5748)];
}

test("pictures of any size, up to the widest, become the nearest BT.709 levels", () => {
  const widths = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constantFrom(8191, 8192));
  const levels = fc.uint8Array({ minLength: 101, maxLength: 101 });
  const property = fc.property(widths, fc.integer({ min: 1, max: 5 }), levels, (width, height, levels) => {
    const pixels = new Uint8Array(width * height * 4).map((_, i) => levels[i % levels.length]!);
    const planes = new Uint8Array(yuvLength({ width, height }));
    packYuv({ width, height, pixels }, planes);
    const exact = exactPlanes(width, height, pixels);
    expect(planes.length).toBe(exact.length);
    expect(exact.findIndex((level, i) => Math.abs(level - planes[i]!) > 0.51)).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
