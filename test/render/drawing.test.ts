import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { drawing } from "../support/drawing.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";

describe("frames", () => {
  it("keeps a snapshot as it was when the picture is drawn over", async () => {
    const options = drawing((frame) => {
      frame.clear([1, 0, 0]);
      const before = frame.snapshot();
      frame.clear([0, 1, 0]);
      frame.place(before, 10, 20);
    });
    const pixels = await drawOnce("custom", 0, 33, 40, { ...options, threads: 2 });
    expect([pixelAt(pixels, 33, 9, 39), pixelAt(pixels, 33, 32, 19), pixelAt(pixels, 33, 10, 20)]).toEqual([
      [0, 255, 0],
      [0, 255, 0],
      [255, 0, 0],
    ]);
  });

  it("places overlapping pictures in order, and clipped, on any number of threads", async () => {
    const tile = fc.tuple(fc.integer({ min: -30, max: 70 }), fc.integer({ min: -30, max: 70 }), fc.nat(40), fc.nat(40));
    await fc.assert(
      fc.asyncProperty(fc.array(tile, { maxLength: 8 }), async (tiles) => {
        const expected = new Uint8Array(61 * 67);
        const options = drawing((frame) => {
          for (const [index, [left, top, width, height]] of tiles.entries()) {
            const picture = frame.offscreen(width + 1, height + 1);
            picture.clear([(index + 1) / 255, 0, 0]);
            frame.place(picture.snapshot(), left, top);
            for (let y = Math.max(top, 0); y <= Math.min(top + height, 66); y++) {
              for (let x = Math.max(left, 0); x <= Math.min(left + width, 60); x++) expected[61 * y + x] = index + 1;
            }
          }
        });
        const pixels = await drawOnce("custom", 0, 61, 67, { ...options, threads: 2 });
        expect(digest(pixels.filter((_, index) => index % 4 === 0))).toBe(digest(expected));
      }),
      { seed: 11, numRuns: 200 },
    );
  });

  it("runs plain TypeScript in its place among the kernels, and keeps the picture opaque", async () => {
    const options = drawing((frame) => {
      frame.clear([0, 0, 1]);
      frame.paint(({ pixels, stride }) => {
        pixels[2 * stride + 1] = (pixels[0]! & 0xff0000) | 0x80;
      });
    });
    const pixels = await drawOnce("custom", 0, 3, 3, options);
    expect([...pixels.subarray(24, 32)]).toEqual([0, 0, 255, 255, 128, 0, 255, 255]);
  });

  it("has the same bytes on any number of threads and in any order, through barriers and textures", async () => {
    const settings =
      "mixer(style=dissolve, a_module=compose(layers=[plasma, moire(blend=screen), kaleido, post(bloom=1)]), " +
      "b_module=compose(layers=[julia, pan, plato(opacity=0.5), blinds], texture=roto))";
    const times = [0.5, 1, 2.25, 4];
    const expected = [];
    for (const time of times) expected.push(digest(await drawOnce(settings, time, 320, 180)));
    for (const threads of [2, 5]) {
      const rig = await Rig.of(settings, { threads });
      for (let turn = 0; turn < 40; turn++) {
        const index = (turn * 3 + (turn >> 2)) % times.length;
        expect(digest(await rig.draw(times[index]!, 320, 180))).toBe(expected[index]);
      }
      rig.close();
    }
  });

  it("draws a large frame on workers that started when the memory was small", async () => {
    const alone = digest(await drawOnce("plasma", 1, 4100, 2200));
    expect(digest(await drawOnce("plasma", 1, 4100, 2200, { threads: 3 }))).toBe(alone);
  });

  it("depends on the seed", async () => {
    expect(digest(await drawOnce("moire", 1, 64, 36, { seed: 2 }))).not.toBe(digest(await drawOnce("moire", 1)));
  });
});
