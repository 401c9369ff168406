import { defineModule, param } from "tapline";
import { expect, it } from "vitest";
import { digest, drawOnce, pixelAt } from "../support/rig.ts";

const square = defineModule({
  name: "square",
  description: "A white square in the middle",
  params: { side: param.float("In frame heights", { default: 0.1 }) },
  draw(frame, { side }) {
    const patch = frame.offscreen(side * frame.height, side * frame.height);
    patch.clear([1, 1, 1]);
    frame.place(patch.snapshot(), (frame.width - patch.width) / 2, (frame.height - patch.height) / 2);
  },
});

function over(below: string, settings: string, width = 64, height = 36) {
  return drawOnce(`compose(layers=[${below}, post(${settings})])`, 1, width, height, { modules: [square] });
}

/** Red levels from the centre to the right edge. */
async function profile(settings: string, height: number): Promise<number[]> {
  const pixels = await over("square", settings, height, height);
  return Array.from({ length: height / 2 }, (_, x) => pixelAt(pixels, height, height / 2 + x, height / 2)[0]!);
}

it("changes nothing at its neutral values", async () => {
  expect(digest(await over("plasma", "bloom=0"))).toBe(digest(await drawOnce("compose(layers=[plasma])", 1)));
});

it.each([
  ["exposure=1", [80, 160, 255]],
  ["fade=0.5", [20, 40, 80]],
  ["fade=1, flash=1", [0, 0, 0]],
  ["flash=1, flash_color=#ff8000", [255, 128, 0]],
  ["tint=#ff00ff", [40, 0, 160]],
  ["saturation=0", [77, 77, 77]],
  ["blur=300, chromatic=20", [40, 80, 160]],
  ["blur=40, chromatic=-20", [40, 80, 160]],
  ["bloom=3, bloom_threshold=0.7", [40, 80, 160]],
])("with %s turns a flat colour into %j, up to the edges", async (settings, [red, green, blue]) => {
  const pixels = await over("blank(color=#2850a0)", settings, 67, 37);
  expect(new Set(new Uint32Array(pixels.buffer))).toEqual(new Set([0xff000000 + (blue! << 16) + (green! << 8) + red!]));
});

it("darkens the corners alike, and not the middle", async () => {
  const pixels = await over("blank(color=#c8c8c8)", "vignette=1", 320, 180);
  expect(pixelAt(pixels, 320, 160, 90)[0]).toBeGreaterThan(198);
  expect(pixelAt(pixels, 320, 0, 0)[0]).toBeLessThan(60);
  expect(Math.abs(pixelAt(pixels, 320, 0, 0)[0]! - pixelAt(pixels, 320, 319, 179)[0]!)).toBeLessThan(2);
});

it.each(["bloom=1.5", "blur=30"])("spreads %s smoothly, and as far at any size", async (settings) => {
  const small = await profile(settings, 360);
  const large = await profile(settings, 1000);
  expect(large[70]).toBeGreaterThan(30);
  for (let x = 51; x < 499; x++) expect(large[x + 1]! - large[x]!).toBeLessThanOrEqual(1);
  for (let x = 22; x < 180; x++) {
    // The finest glow is four pixels wide at any size, so small pictures differ more beside the square.
    const allowed = x < 32 ? 12 : 6;
    expect(Math.abs(small[x]! - large[Math.floor(((x + 0.5) * 1000) / 360)]!), `at ${x}`).toBeLessThanOrEqual(allowed);
  }
});
