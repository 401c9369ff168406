import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { type ComputeKernel, type DrawKernel, defineModule, param } from "tapline";
import { beforeAll, describe, expect, it } from "vitest";
import { Profile } from "../../src/module/profile.ts";
import { compileKernel } from "../../src/render/compiler/compile-kernel.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";

const SOURCE = `import { BLACK, Cover, hash, Ints, Slice } from "tapline/kernel";
export function divide(band: Cover, by: i32): void {
  band.row(band.top)[0] = band.width / by;
}
export function divideNow(slice: Slice, out: Ints, by: i32): void {
  out[slice.index] = slice.to / by;
}
/** Slow enough to be running still when the next tile is recorded. */
export function showLate(band: Cover, numbers: Ints): void {
  let wait: u32 = 1;
  for (let turn = 0; turn < 300000; turn++) wait = hash(wait);
  band.scratch[0] = <f32>wait;
  for (let y = band.top; y < band.bottom; y++) for (let x = 0; x < band.width; x++) band.row(y)[x] = numbers[0] | BLACK;
}`;

let kernel: {
  divide: DrawKernel<[number]>;
  divideNow: ComputeKernel<[Int32Array, number]>;
  showLate: DrawKernel<[Int32Array]>;
};

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "tapline-tiles-"));
  writeFileSync(join(folder, "kernel.as.ts"), SOURCE);
  const { bindings } = await compileKernel(join(folder, "kernel.as.ts"), "tiles", new Map());
  writeFileSync(join(folder, "kernel.gen.ts"), bindings);
  kernel = (await import(join(folder, "kernel.gen.ts"))).default;
  return () => rmSync(folder, { recursive: true });
}, 60_000);

const modules = [
  defineModule({
    name: "painted",
    description: "Plain TypeScript",
    params: { fails: param.bool("Whether the painter throws", {}) },
    draw: (frame, { fails }) =>
      frame.paint(({ pixels }) => {
        if (fails) throw new Error("spilt");
        pixels.fill(0x336699);
      }),
  }),
  defineModule({
    name: "trap",
    description: "Divides by zero",
    params: { now: param.bool("Whether it does so while recording", {}) },
    draw(frame, { now }) {
      if (now) frame.compute(kernel.divideNow, 8, frame.ints(8), 0);
      else frame.run(kernel.divide, 0);
    },
  }),
  defineModule({
    name: "scribbler",
    description: "Leaves its array wrong for a moment in each draw",
    params: {},
    create: (context) => context.ints(1),
    draw(frame, _values, numbers) {
      numbers[0] = 1;
      for (const until = performance.now() + 10; performance.now() < until; );
      numbers[0] = 200;
      frame.run(kernel.showLate, numbers);
    },
  }),
];

/** Between them: barriers, ordered computations, painters, placements, a simulation and a second draw. */
const CHILDREN = [
  "plasma",
  "droste",
  "painted",
  "roto(fill_module=moire)",
  "compose(layers=[julia, post(bloom=1, blur=40)])",
  "compose(layers=[strobe(toggle=on)], texture=plasma)",
  "montage(tiles=[pan, stars, painted])",
  "submit",
  "ref(path=/module/tiler/tiles/[0]/spokes)",
];

const anyChild = fc.constantFrom(...CHILDREN);
const extra = fc.record({
  child: anyChild,
  left: fc.integer({ min: -10, max: 100 }),
  top: fc.integer({ min: -10, max: 60 }),
  drawnOver: fc.boolean(),
});

/** A grid of tiles that covers the frame, as `discard` promises, and then more of them anywhere. */
function tiler(ahead: boolean, extras: readonly { left: number; top: number; drawnOver: boolean }[]) {
  return defineModule({
    name: "tiler",
    description: "A test",
    params: { tiles: param.modules("The tiles", { default: "[]" }) },
    draw(frame, { tiles }) {
      const draw = (index: number, left: number, top: number): void => {
        if (ahead) frame.drawTile(tiles[index], left, top, 35, 33);
        else frame.place(frame.render(tiles[index], 35, 33), left, top);
      };
      frame.discard();
      for (let index = 0; index < 6; index++) draw(index, 35 * (index % 3) - 2, 33 * Math.floor(index / 3));
      for (const [index, { left, top, drawnOver }] of extras.entries()) {
        draw(6 + index, left, top);
        if (drawnOver) frame.draw(tiles[0]);
      }
    },
  });
}

describe("tiles", () => {
  it("give the same bytes as rendering and placing, wherever they lie and whatever surrounds them", async () => {
    const layout = fc.record({
      grid: fc.array(anyChild, { minLength: 5, maxLength: 5 }),
      extras: fc.array(extra, { maxLength: 3 }),
      width: fc.constantFrom(96, 101),
      surround: fc.constantFrom("TILER", "compose(layers=[TILER, pan])", "compose(layers=[plasma, TILER])"),
    });
    await fc.assert(
      fc.asyncProperty(layout, async ({ grid, extras, width, surround }) => {
        const children = ["spokes", ...grid, ...extras.map(({ child }) => child)];
        const settings = surround.replace("TILER", `tiler(tiles=[${children}])`);
        const draw = async (ahead: boolean, threads: number) =>
          digest(await drawOnce(settings, 0.4, width, 64, { threads, modules: [...modules, tiler(ahead, extras)] }));
        const expected = await draw(false, 1);
        expect([await draw(true, 1), await draw(true, 3)]).toEqual([expected, expected]);
      }),
      { seed: 5, numRuns: 40 },
    );
  });

  it("are the same frame after frame on any number of threads, timed or not", async () => {
    const digests = async (threads: number, profile?: Profile) => {
      const rig = await Rig.of("montage", { threads });
      const picture = rig.stage.renderer.createPicture({ width: 640, height: 360 });
      const all = [];
      for (let frame = 0; frame < 12; frame++) {
        await rig.stage.drawExactly(picture, frame / 60, (target) => target.draw(rig.root), profile);
        all.push(digest(new Uint8Array(picture.pixels)));
      }
      rig.stage.renderer.releasePicture(picture);
      rig.close();
      return all;
    };
    const expected = await digests(1, new Profile());
    expect([await digests(2), await digests(5)]).toEqual([expected, expected]);
  });

  it("finish before their context is drawn again", async () => {
    const settings = "montage(tiles=[scribbler, ref(path=/module/montage/tiles/[0]/scribbler)])";
    const pixels = await drawOnce(settings, 0, 32, 64, { threads: 2, modules });
    expect(new Set(pixels.filter((_, index) => index % 4 === 0))).toEqual(new Set([200]));
  });

  it.each([
    ["trap", /"divide" in tiles trapped/],
    ["trap(now=on)", /"divideNow" in tiles trapped/],
    ["painted(fails=on)", /spilt/],
  ])("spoil only their own region when %s fails", async (failing, message) => {
    for (const threads of [1, 3]) {
      const settings = `montage(tiles=[scribbler, ${failing}, flow(count=2000), blank(color=#00ff00)])`;
      const rig = await Rig.of(settings, { threads, modules });
      const picture = rig.stage.renderer.createPicture({ width: 128, height: 64 });
      const { problems } = rig.stage.draw(picture, 0, (frame) => frame.draw(rig.root));
      expect(problems).toMatchObject([
        { path: expect.stringContaining("[1]"), message: expect.stringMatching(message) },
      ]);
      expect([pixelAt(picture.pixels, 128, 63, 31), pixelAt(picture.pixels, 128, 64, 32)]).toEqual([
        [200, 0, 0],
        [0, 255, 0],
      ]);
      rig.stage.renderer.releasePicture(picture);
      rig.close();
    }
  });

  it("leave nothing running or waiting when a frame is abandoned", async () => {
    const rig = await Rig.of("montage(tiles=[scribbler, trap])", { threads: 2, modules });
    const picture = rig.stage.renderer.createPicture({ width: 64, height: 64 });
    const abandon = () =>
      rig.stage.draw(picture, 0, (frame) => {
        frame.draw(rig.root);
        throw new Error("stop");
      });
    expect(abandon).toThrow("stop");
    expect(rig.stage.renderer.pool.idle).toBe(true);
    expect(digest(await drawOnce("roto", 1, 64, 36, { threads: 2 }))).toBe(digest(await drawOnce("roto", 1)));
    rig.stage.renderer.releasePicture(picture);
    rig.close();
  });
});
