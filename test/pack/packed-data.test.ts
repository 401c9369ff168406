import fc from "fast-check";
import { expect, test } from "vitest";
import { packData, unpackData } from "../../src/browser/packed-data.ts";
import { packGlyphs, unpackGlyphs } from "../../src/browser/packed-glyphs.ts";
import { delayOf } from "../../src/browser/page/decode-music.ts";
import { landmarkOf } from "../../src/pack/page/pack-music.ts";
import { random } from "../../src/support/random.ts";
import { AdaptiveSize } from "../../src/video/adaptive-size.ts";

test("packed data comes back whole, with a shared array still shared", () => {
  const keys = Float64Array.of(-0, Number.NaN, Number.POSITIVE_INFINITY, 0.1);
  const value = { text: "</script> é 😀", keys, again: keys, pixels: [Uint32Array.of(1, 2 ** 32 - 1, 7)] };
  const back = unpackData(packData({ ...value, file: Buffer.from("abc") })) as typeof value;
  expect(back).toEqual({ ...value, file: Uint8Array.of(97, 98, 99) });
  expect(back.again).toBe(back.keys);
});

test("a Buffer is never turned into a list of numbers, which a long clip would not fit", () => {
  const clip = Object.assign(Buffer.from("abc"), { toJSON: () => expect.unreachable() });
  expect(unpackData(packData({ clips: [clip] }))).toEqual({ clips: [Uint8Array.of(97, 98, 99)] });
});

test("any atlas comes back exactly", () => {
  const comesBack = fc.property(
    fc.uint16Array({ maxLength: 400 }),
    fc.nat(400),
    fc.integer({ min: 1, max: 30 }),
    (texels, cut, width) => {
      const letters = [{ x: 0, outline: { offset: Math.min(cut, texels.length), width } }];
      const recorded = { "typeset(a)": { value: { lines: [{ letters }], texels } }, "read(b)": { error: "gone" } };
      const { assets, glyphs } = packGlyphs(recorded);
      expect(unpackGlyphs(assets, glyphs)).toEqual(recorded);
    },
  );
  fc.assert(comesBack, { seed: 1, numRuns: 200 });
});

test.each([0, 1105, -312])("a decoder's delay of %i samples is measured", (delay) => {
  const sample = (at: number) => Math.round((random(1, at) - 0.5) * (at > 20_000 ? 30_000 : 300));
  const samples = Int16Array.from({ length: 40_000 }, (_, at) => sample(at));
  const decoded = Float32Array.from(
    samples,
    (_, at) => (samples[at - delay] ?? 0) / 32768 + (random(2, at) - 0.5) / 20,
  );
  expect(delayOf(decoded, landmarkOf({ samples, channels: 1, sampleRate: 40_000, duration: 1 }))).toBe(delay);
});

test("the drawing size settles where the rate holds, ignores one slow frame, and grows back", () => {
  const [adaptive, full] = [new AdaptiveSize(), { width: 1920, height: 1080 }];
  const share = () => (adaptive.of(full).width / full.width) ** 2;
  const play = (frames: number, loadAtFullSize: number) => {
    const shares = Array.from({ length: frames }, () => {
      adaptive.note(share() * loadAtFullSize);
      return share();
    });
    return new Set(shares).size;
  };
  expect([play(20, 0.8), play(1, 30), play(20, 0.8), share()]).toEqual([1, 1, 1, 1]);
  play(20, 3.2);
  expect(share() * 3.2).toBeGreaterThan(0.5);
  expect(share() * 3.2).toBeLessThan(0.95);
  expect(play(1000, 3.2)).toBe(1);
  play(600, 0.3);
  expect(adaptive.of(full)).toEqual(full);
});

test("a size that could not be held is tried again later and later, and the frames after a change are not judged", () => {
  const [adaptive, full] = [new AdaptiveSize(), { width: 1920, height: 1080 }];
  const widths: number[] = [];
  let age = 0;
  for (let frame = 0; frame < 3600; frame++) {
    const { width } = adaptive.of(full);
    if (width !== widths.at(-1)) [widths[widths.length], age] = [width, 0];
    // The full size is dearer than its pixels suggest, and so are any size's first frames.
    adaptive.note(age++ < 4 ? 3 : width === full.width ? 1 : 0.5);
  }
  expect(new Set(widths).size).toBe(2);
  expect(widths.length).toBeGreaterThan(2);
  expect(widths.length).toBeLessThanOrEqual(8);
});
