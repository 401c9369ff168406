import { describe, expect, it } from "vitest";
import { drawOnce } from "../support/rig.ts";

describe("montage", () => {
  it.each([1, 2, 3, 5, 7, 12, 31])("fills the frame with %i tiles of like size", async (count) => {
    const tiles = Array.from({ length: count }, (_, index) => `blank(color=[${(index + 1) / 255}, 0, 0])`);
    const areas = new Array<number>(count + 1).fill(0);
    for (const pixel of new Uint32Array((await drawOnce(`montage(tiles=[${tiles}])`, 0, 163, 91)).buffer)) {
      areas[pixel & 255]!++;
    }
    expect(areas.shift()).toBe(0);
    expect(Math.min(...areas)).toBeGreaterThan(0.45 * Math.max(...areas));
  });
});
