import { describe, expect, it } from "vitest";
import { Track } from "../../rocket/track.ts";
import { TrackDriver } from "../../src/rkt/track-driver.ts";
import { openRig } from "../support/open-rig.ts";
import { probe, seen } from "../support/probe.ts";

async function open(settings: string) {
  const rig = await openRig(settings, { modules: [probe] });
  const valuesAt = async (time: number) => {
    await rig.draw(time, 1, 1);
    return seen.values!;
  };
  /** A track for a pipe, at ten rows a second. */
  const trackOf = (tap: string) => {
    const track = new Track(tap);
    rig.stage.stream.dependOn(track);
    const rows = { rowAt: (seconds: number) => seconds * 10, secondsAt: (row: number) => row / 10 };
    rig.stage.stream.pipes.get(`/module/probe/${tap}`)!.track = new TrackDriver(track, rows);
    return track;
  };
  return { rig, valuesAt, trackOf };
}

describe("pipes", () => {
  it("exist from the start, one for each number of each active tap", async () => {
    const { rig } = await open("probe");
    expect([...rig.stage.stream.pipes.keys()].map((path) => path.replace("/module/probe/", "")).join(" ")).toBe(
      "n_amount count spin lit at.x at.y tint.r tint.g tint.b matrix.0 matrix.1 matrix.2 matrix.3 swing",
    );
    expect((await open("probe(mode=fancy)")).rig.stage.stream.pipes.has("/module/probe/frills")).toBe(true);
  });

  it("take a label in place of a list's index, escaped where it would split the path", async () => {
    const { rig } = await open('compose(layers=[noop, none, noop(label=top), noop(label="../a:b")])');
    expect([...rig.stage.stream.pipes.keys()]).toEqual([
      "/module/compose/layers/[0]/noop/opacity",
      "/module/compose/layers/top/noop/opacity",
      "/module/compose/layers/%2E.%2Fa%3Ab/noop/opacity",
    ]);
  });

  it("go with their owner, as its contexts and memory do", async () => {
    const { rig } = await open("probe(inner=compose)");
    await rig.draw(0.1);
    const { stream, renderer } = rig.stage;
    const drawn = renderer.heap.used;
    rig.close();
    expect([stream.pipes.size, stream.contexts.size, rig.stage.checkpoints.bytes]).toEqual([0, 0, 0]);
    const again = (await open("probe(inner=compose)")).rig;
    await again.draw(0.1);
    expect(renderer.heap.used).toBeLessThanOrEqual(drawn);
  });
});

describe("drivers", () => {
  it("win in order: override, keyed track, signal; and give the tap back", async () => {
    const { rig, valuesAt, trackOf } = await open("probe(amount=saw(hz=1, min=10, max=20))");
    const track = trackOf("n_amount");
    expect((await valuesAt(0.25)).amount).toBe(12.5);
    track.set({ row: 0, value: -7, type: 0 });
    expect((await valuesAt(0.25)).amount).toBe(-7);
    rig.hold("/module/probe/n_amount", 99);
    expect((await valuesAt(0.25)).amount).toBe(99);
    rig.hold("/module/probe/n_amount", undefined);
    expect((await valuesAt(0.25)).amount).toBe(-7);
    track.delete(0);
    expect((await valuesAt(0.25)).amount).toBe(12.5);
  });

  it("leave a tap to its automation until it is set or keyed", async () => {
    const { valuesAt, trackOf } = await open("probe");
    expect([(await valuesAt(2)).swing, seen.driven]).toEqual([20, false]);
    trackOf("swing").set({ row: 0, value: 1, type: 0 });
    expect([(await valuesAt(2)).swing, seen.driven]).toEqual([1, true]);
    expect((await (await open("probe(swing=3)")).valuesAt(2)).swing).toBe(3);
  });

  it("drive each number of a vector or colour on its own", async () => {
    const { valuesAt, trackOf } = await open("probe(tint=#0000ff)");
    trackOf("at.y").set({ row: 0, value: -5, type: 0 });
    trackOf("tint.r").set({ row: 0, value: 2, type: 0 });
    expect(await valuesAt(0)).toMatchObject({ at: [1, -5], tint: [2, 0, 1], matrix: [1, 0, 0, 1] });
  });

  it.each([
    ["count", "count", 4.5, 5],
    ["count", "count", 100, 9],
    ["count", "count", -3, 1],
    ["lit", "lit", 0.49, false],
    ["lit", "lit", 7, true],
    ["n_amount", "amount", Number.NEGATIVE_INFINITY, -1e9],
    ["n_amount", "amount", Number.NaN, 0.5],
  ])("fit %s to its type: case %#", async (tap, key, driven, expected) => {
    const { rig, valuesAt } = await open("probe");
    rig.hold(`/module/probe/${tap}`, driven);
    expect((await valuesAt(0))[key]).toBe(expected);
  });
});

describe("rates", () => {
  it.each([
    [0, 2 * 1 + 6],
    [1, 2 * 3 + 6],
    [2, 2 * 3 + 6],
    [3, 2 * (1 + 4 / 3) + 6],
  ] as const)("integrate a curve of type %i in closed form", async (type, expected) => {
    const { valuesAt, trackOf } = await open("probe");
    trackOf("spin").replace([
      { row: 0, value: 1, type },
      { row: 20, value: 5, type: 0 },
    ]);
    expect((await valuesAt(3.2)).spin).toEqual({ rate: 5, phase: expect.closeTo(expected, 9) });
  });

  it("integrate a signal the same in any order", async () => {
    const settings = "probe(spin=triangle(hz=0.5, min=1, max=3))";
    const cold = (await (await open(settings)).valuesAt(8)).spin;
    const { valuesAt } = await open(settings);
    for (const time of [20.3, 0.7, 7.99]) await valuesAt(time);
    expect((await valuesAt(8)).spin).toEqual(cold);
    expect(cold).toEqual({ rate: 1, phase: expect.closeTo(16, 6) });
  });

  it("integrate a signal at the last row that an editor can send, with no jump between hours", async () => {
    const { valuesAt } = await open("probe(spin=triangle(hz=0.37, min=1, max=3))");
    const phaseAt = async (time: number) => ((await valuesAt(time)).spin as { phase: number }).phase;
    const late = 3600 * 70_000;
    expect(await phaseAt(late)).toBeCloseTo(2 * late, -2);
    for (const time of [3600, late, late + 1234.5]) {
      const { rate } = (await valuesAt(time)).spin as { rate: number };
      expect(((await phaseAt(time + 0.025)) - (await phaseAt(time - 0.025))) / 0.05).toBeCloseTo(rate, 1);
    }
  });

  it("carry on without a jump when overridden", async () => {
    const { rig, valuesAt } = await open("probe");
    rig.stage.stream.override(rig.stage.stream.pipes.get("/module/probe/spin")!, 10, 30);
    expect((await valuesAt(31)).spin).toEqual({ rate: 10, phase: 70 });
  });
});

describe("signals", () => {
  it.each([
    ["sin(hz=2, min=-1, max=1)", 0.125, 1],
    ["sin(beats=4, min=10, max=40)", 0.48, 40],
    ["triangle(hz=1)", 0.5, 1],
    ["saw(beats=1)", 0.48 * 7, 0],
    ["square(hz=1, phase=0.5)", 0.25, 0],
    ["add(1, mult(2, saw(hz=1), 3))", 0.5, 4],
    ["level(band=bass, min=2, max=4)", 0.25, 2.5],
  ])("give %s", async (signal, time, expected) => {
    const { rig, valuesAt } = await open(`probe(amount=${signal})`);
    rig.stage.stream.environment = { bpm: 125, levelAt: (band, seconds) => (band === "bass" ? seconds : 0) };
    expect((await valuesAt(time)).amount).toBeCloseTo(expected, 9);
  });

  it("give noise that is smooth, in range and different for each tap", async () => {
    const { valuesAt } = await open("probe(at=[noise(hz=3, min=5, max=6), noise(hz=3, min=5, max=6)])");
    const [x, y] = (await valuesAt(1.5)).at as number[];
    expect(x).not.toBe(y);
    expect(Math.abs(x! - 5.5)).toBeLessThanOrEqual(0.5);
    expect(((await valuesAt(1.501)).at as number[])[0]).toBeCloseTo(x!, 1);
  });
});
