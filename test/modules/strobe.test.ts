import { expect, it } from "vitest";
import { drawOnce, pixelAt, Rig } from "../support/rig.ts";

/** A 1 for each lit frame and a 0 for each dark one. */
async function film(settings: string, fps: number, seconds: number, start = 0): Promise<string> {
  const rig = await Rig.of(settings);
  let frames = "";
  for (let frame = 0; frame < fps * seconds; frame++) frames += (await rig.draw(start + frame / fps, 1, 1))[0] ? 1 : 0;
  rig.close();
  return frames;
}

it.each([1, 2, 10, 15])("flashes %d times a second at 60 fps", async (hz) => {
  expect((await film(`strobe(hz=${hz})`, 60, 7)).match(/1+/g)).toHaveLength(7 * hz);
});

it("keeps a slow strobe on the beat", async () => {
  expect(await film("strobe(hz=2)", 60, 4)).toBe("111".padEnd(30, "0").repeat(8));
});

it.each([10, 24, 30, 60])("is never stuck on at %d fps, wherever the frames fall", async (fps) => {
  for (const hz of [5, 9, 10, 11, 12, 20, 24, 30, 40, 48, 50, 60, 70, 120]) {
    for (const start of [0, 0.13 / hz, 0.3 / hz, 0.55 / hz]) {
      const frames = await film(`strobe(hz=${hz})`, fps, 30 / fps, start);
      expect(frames, `${hz} Hz from ${start} s`).not.toContain("1".repeat(8));
      if (start === 0) expect(frames, `${hz} Hz`).toContain("1");
    }
  }
});

it("takes a period in place of a rate", async () => {
  expect(await film("strobe(period=0.25)", 60, 2)).toBe(await film("strobe(hz=4)", 60, 2));
});

it("follows a driven toggle alone, until it is released", async () => {
  expect(await film("strobe(toggle=off)", 60, 0.5)).not.toContain("1");
  const rig = await Rig.of("strobe(hz=1)");
  rig.hold("/module/strobe/toggle", 1);
  expect((await rig.draw(0.5, 1, 1))[0]).toBe(255);
  rig.hold("/module/strobe/toggle", undefined);
  expect((await rig.draw(0.5, 1, 1))[0]).toBe(0);
  rig.close();
});

it("flashes the texture where there is one", async () => {
  const pixels = await drawOnce("compose(layers=[blank, strobe], texture=blank(color=#102030))", 0, 4, 4);
  expect(pixelAt(pixels, 4, 2, 2)).toEqual([0x10, 0x20, 0x30]);
});
