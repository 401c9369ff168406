import fc from "fast-check";
import { defineModule, type Frame, param } from "tapline";
import { describe, expect, it } from "vitest";
import { Heap } from "../../src/render/heap.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";

function drawing(draw: (frame: Frame) => void) {
  return { modules: [defineModule({ name: "custom", description: "A test", params: {}, draw })] };
}

const colorOf = async (settings: string) => pixelAt(await drawOnce(settings, 0, 5, 3), 5, 4, 2);
const RED = "blank(color=#ff0000)";
const BLUE = "blank(color=#0000ff)";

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

describe("compose", () => {
  it.each([
    ["normal", 1, [128, 128, 0]],
    ["normal", 0.5, [164, 114, 25]],
    ["normal", 0, [200, 100, 50]],
    ["add", 1, [255, 228, 50]],
    ["multiply", 1, [100, 50, 0]],
    ["screen", 1, [228, 178, 50]],
  ])("blends %s at opacity %f", async (blend, opacity, expected) => {
    const layer = `blank(color=#808000, blend=${blend}, opacity=${opacity})`;
    const color = await colorOf(`compose(layers=[blank(color=#c86432), ${layer}])`);
    for (const [index, level] of expected.entries()) expect(Math.abs(color[index]! - level)).toBeLessThanOrEqual(1);
  });

  it.each(["normal", "add", "multiply", "screen"])(
    "leaves what an overlay does not draw when blending %s",
    async (blend) => {
      expect(await colorOf(`compose(layers=[blank(color=#c86432), noop(blend=${blend}, opacity=0.7)])`)).toEqual([
        200, 100, 50,
      ]);
    },
  );

  it("gives overlays the texture in place of their colour", async () => {
    const textured = await drawOnce(`compose(layers=[moire(rings=4)], texture=${BLUE})`, 1);
    expect(digest(textured)).toBe(digest(await drawOnce("compose(layers=[moire(rings=4, color=#0000ff)])", 1)));
  });
});

describe("mixer", () => {
  const styles = ["blend", "flicker", "interlace", "paintroller", "sine", "dissolve"];

  it.each(styles)("goes from a to b by %s", async (style) => {
    for (const bottom of ["a", "b"]) {
      const shares = [];
      for (const position of [-1, 0, 0.25, 0.75, 1, 2]) {
        const rig = await Rig.of(
          `mixer(style=${style}, bottom=${bottom}, position=${position}, a_module=${RED}, b_module=${BLUE})`,
        );
        let blue = 0;
        for (let frame = 0; frame < 30; frame++) {
          blue += (await rig.draw(frame / 60)).reduce((sum, byte, index) => sum + (index % 4 === 2 ? byte : 0), 0);
        }
        shares.push(blue / (30 * 64 * 36 * 255));
        rig.close();
      }
      expect(shares).toEqual([0, 0, expect.closeTo(0.25, 0.5), expect.closeTo(0.75, 0.5), 1, 1]);
    }
  });

  it("starts from b when inverted", async () => {
    expect(await colorOf(`mixer(t=inverted, position=0, a_module=${RED}, b_module=${BLUE})`)).toEqual([0, 0, 255]);
  });

  it("draws only one input at either end", async () => {
    const options = drawing(() => expect.unreachable());
    expect((await drawOnce(`mixer(position=1, a_module=custom, b_module=${RED})`, 0, 1, 1, options))[0]).toBe(255);
    await expect(drawOnce(`mixer(position=0.9, a_module=custom, b_module=${RED})`, 0, 1, 1, options)).rejects.toThrow(
      "/module/mixer/a_module/custom failed",
    );
  });
});

describe("declarations", () => {
  const number = param.float("A number", { default: 1 });
  it.each([
    [{ name: "two words", params: {} }, "one word"],
    [{ name: "m", params: { label: number } }, '"label" is taken'],
    [{ name: "m", params: { size: number, Size: number } }, '"Size" is taken'],
    [{ name: "m", params: { a: number, b: { ...number, tap: "a" } } }, 'the tap "a" is taken'],
  ])("are checked where they are made: case %#", (declaration, message) => {
    expect(() => defineModule({ description: "", draw() {}, ...declaration })).toThrow(message);
  });
});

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
