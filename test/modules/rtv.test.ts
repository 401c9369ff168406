import { defineModule, param } from "tapline";
import { describe, expect, it } from "vitest";
import { printSetup } from "../../src/settings/print.ts";
import { openRig } from "../support/open-rig.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";
import { soakRtv } from "../support/rtv-soak.ts";

const counter = defineModule({
  name: "counter",
  description: "Shows its number of steps as red",
  flag: "experimental",
  params: { green: param.float("Green", { presets: [0, 1] }) },
  create: (context) => context.state.ints(1),
  simulation: { step: (_step, _values, steps) => void steps[0]!++ },
  draw: (frame, { green }, steps) => frame.clear([steps[0]! / 255, green, 0]),
});

async function channelsOf(settings: string, count: number) {
  const rig = await openRig(settings);
  const shown = [];
  for (let slot = 0; slot < count; slot++) {
    await rig.draw(slot + 0.5, 8, 8);
    shown.push(...rig.root.children);
  }
  return shown;
}

describe("rtv", () => {
  it("shows each channel once a cycle, in changing order and never twice running", async () => {
    const shown = await channelsOf("rtv(channels=[plasma, moire, blank, asc], duration=1)", 80);
    const paths = shown.map(({ path }) => path);
    const cycles = Array.from({ length: 20 }, (_, cycle) => paths.slice(4 * cycle, 4 * cycle + 4));
    const all = ["asc", "blank", "moire", "plasma"].map((name) => `/module/rtv/channel/${name}`);
    for (const cycle of cycles) expect(cycle.toSorted()).toEqual(all);
    expect(new Set(cycles.map(String)).size).toBeGreaterThan(5);
    expect(paths.filter((path, slot) => path === paths[slot + 1])).toEqual([]);
  });

  it("keeps given settings, and renews the rest after context_duration", async () => {
    const shown = await channelsOf("rtv(channels=[moire(rings=33)], duration=1, context_duration=2)", 20);
    const printed = shown.map(({ setup }) => printSetup(setup));
    expect(new Set(shown.map(({ setup }) => setup.settings.rings))).toEqual(new Set([33]));
    for (let slot = 0; slot < 20; slot += 2) expect(printed[slot + 1]).toBe(printed[slot]);
    expect(new Set(printed).size).toBeGreaterThan(3);
  });

  it("can be sought", async () => {
    const rig = await openRig("rtv(duration=1)");
    for (const time of [0.1, 7.1, 3.1]) await rig.draw(time);
    expect(digest(await rig.draw(7.1))).toBe(digest(await drawOnce("rtv(duration=1)", 7.1)));
  });

  it("starts a simulation with its channel", async () => {
    const pixels = await drawOnce("rtv(channels=[counter], caption_duration=0)", 400.5, 8, 8, { modules: [counter] });
    expect(pixelAt(pixels, 8, 0, 0)[0]).toBe(30);
  });

  it("shows snow between channels, black for none, and a caption at first", async () => {
    const at = (more: string, time: number) => drawOnce(`rtv(channels=[blank(color=#0000ff)], ${more})`, time, 160, 90);
    const colors = async (more: string, time: number) => [...new Set(new Uint32Array((await at(more, time)).buffer))];
    expect(await colors("snow_duration=1, snow_module=blank(color=#ff0000)", 4.5)).toEqual([0xff0000ff]);
    expect(await colors("snow_duration=1, snow_module=none", 4.5)).toEqual([0xff000000]);
    expect((await colors("snow_duration=1", 5.5)).length).toBeGreaterThan(1);
    expect(await colors("snow_duration=1", 7.5)).toEqual([0xffff0000]);
  });

  it("refuses to have no channel", async () => {
    await expect(Rig.of("rtv(channels=[])")).rejects.toThrow("channels is empty");
  });

  it.each(["compose", "all"])(
    "draws 75 random channels of %s with flat memory",
    { timeout: 180_000 },
    async (channels) => {
      const { before, after } = await soakRtv(channels, 75);
      expect(after).toEqual(before);
    },
  );
});
