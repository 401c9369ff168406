import { defineModule, param } from "tapline";
import { describe, expect, it, onTestFinished } from "vitest";
import { type Key, Track } from "../../rocket/index.ts";
import { ALWAYS, type Span } from "../../src/module/step-schedule.ts";
import { TrackDriver } from "../../src/rkt/track-driver.ts";
import { prepareAheadWhileIdle } from "../../src/session/prepare-ahead.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { Emitter } from "../../src/support/event.ts";
import { digest, Rig, type RigOptions } from "../support/rig.ts";

const STATE_BYTES = 1000;
const WARMUP = 5;
/** Ten rows a second. */
const ROWS = { rowAt: (seconds: number) => seconds * 10, secondsAt: (row: number) => row / 10 };

/** Its state is the steps taken, the sum of `gain`, the last phase and `tint` that a step saw, and a history. */
const tally = defineModule({
  name: "tally",
  description: "Counts its steps",
  params: {
    gain: param.float("Added in each step; a negative one fails", { default: 1 }),
    pace: param.rate("A rate that steps read", { default: 1 }),
    tint: param.float("No input", { default: 0.5 }),
  },
  create: ({ state }) => state.floats(STATE_BYTES / 4 - 2),
  simulation: {
    inputs: ["gain", "pace"],
    warmup: WARMUP,
    step(step, { gain, pace, tint }, state) {
      state[0]! += 1;
      if (gain < 0) throw new Error("negative gain");
      state[1]! += gain;
      state[2] = pace.phase;
      state[3] = tint;
      state[4] = (state[4]! * 31 + (step.seed % 1000) + gain) % 65521;
    },
  },
  draw: (frame, { tint }, state) => frame.clear([state[4]! / 65521, (state[4]! % 256) / 255, tint]),
});

const twice = defineModule({
  name: "twice",
  description: "Draws a module at two sizes",
  params: { inner: param.module("The module", { default: "tally" }) },
  draw(frame, { inner }) {
    frame.draw(inner);
    frame.place(frame.render(inner, 8, 8), 0, 0);
  },
});

/** A module whose pipes are driven by Rocket tracks, named by their taps. */
async function open(settings: string, options: RigOptions = {}) {
  const rig = await Rig.of("none", { modules: [tally, twice], ...options });
  const { stage } = rig;
  const tracks = new Map<string, Track>();
  stage.stream.pipeAdded.subscribe((pipe) => {
    const track = new Track(pipe.path);
    stage.stream.dependOn(track);
    tracks.set(pipe.path.slice(pipe.path.lastIndexOf("/") + 1), track);
    pipe.track = new TrackDriver(track, ROWS);
  });
  const timeline = { revision: 0, spans: ALWAYS, findScene: () => undefined, shownDuring: () => timeline.spans };
  stage.stream.dependOn(timeline);
  const root = stage.mount(resolveSettings(settings, stage.catalog, "/test"), "/test", timeline);
  const picture = stage.renderer.createPicture({ width: 48, height: 27 });
  onTestFinished(() => {
    root.destroy();
    rig.close();
    stage.renderer.releasePicture(picture);
  });
  const context = [...root.tree()].find(({ module }) => module.simulation)!;
  const attempt = (time: number, budget?: number) =>
    stage.draw(picture, time, (frame) => frame.draw(root), budget === undefined ? {} : { budget });
  return {
    stage,
    root,
    attempt,
    picture,
    draw(time: number) {
      expect(attempt(time).problems).toEqual([]);
      return digest(picture.pixels);
    },
    key: (tap: string, row: number, value: number, type: Key["type"] = 0) => tracks.get(tap)!.set({ row, value, type }),
    track: (tap: string) => tracks.get(tap)!,
    show(...spans: Span[]) {
      timeline.spans = spans;
      timeline.revision++;
    },
    state: () => [...(context.state as Float32Array).subarray(0, 5)],
    stepsTaken: () => context.simulation!.stepsTaken,
    checkpoints: () => stage.checkpoints.of(context.simulation!).map(({ steps }) => steps),
  };
}

describe("preparing ahead", () => {
  /** Ticks as a paused player of a ten-second show does, until the last checkpoint is made. */
  function idler(demo: Awaited<ReturnType<typeof open>>) {
    const show = {
      stage: demo.stage,
      end: 10,
      get revision() {
        return demo.stage.stream.revision;
      },
    };
    const player = { show, clock: { paused: true }, ticked: new Emitter<number>(), drawn: new Emitter() };
    prepareAheadWhileIdle(player as never);
    const tick = () => {
      player.ticked.emit(0);
      return demo.stepsTaken();
    };
    return (steps: number) => expect.poll(tick, { timeout: 20_000 }).toBeGreaterThanOrEqual(steps);
  }

  it("makes a first seek short and exact, keeps the paused frame, and follows an edit", async () => {
    const [demo, cold] = [await open("tally"), await open("tally")];
    const idleUntil = idler(demo);
    const paused = demo.draw(0.5);
    await idleUntil(WARMUP + 30 + 600);
    const prepared = demo.stepsTaken();
    expect([demo.draw(0.5), demo.stepsTaken()]).toEqual([paused, prepared]);

    for (const { key } of [demo, cold]) {
      key("gain", 0, 1);
      key("gain", 50, 3);
    }
    await idleUntil(prepared + 300);
    const before = demo.stepsTaken();
    expect(demo.draw(9.5)).toBe(cold.draw(9.5));
    expect(demo.stepsTaken() - before).toBeLessThan(60);
  });

  it("goes on from where it stopped when no checkpoint fits, and survives a step that fails", async () => {
    const demo = await open("tally", { checkpointBytes: 0 });
    const paused = demo.draw(0);
    const simulation = demo.root.simulation!;
    while (!simulation.prepareAhead(2, 0));
    expect(demo.stepsTaken()).toBe(WARMUP + 120);
    demo.key("gain", 0, 1);
    demo.key("gain", 30, -1);
    expect(() => simulation.prepareAhead(5, Number.POSITIVE_INFINITY)).toThrow("negative gain");
    expect(demo.draw(0)).toBe(paused);
  });
});

describe("stepping", () => {
  it.each([7, 24, 60, 144])("takes 60 steps a second, each once, at %d fps", async (fps) => {
    const [played, cold] = [await open("tally"), await open("tally")];
    for (let frame = 0; frame <= 3 * fps; frame++) played.draw(frame / fps);
    cold.draw(3);
    expect(played.stepsTaken()).toBe(WARMUP + 180);
    expect(played.state()).toEqual(cold.state());
  });

  it("samples inputs at each step, and leaves other taps at their settings", async () => {
    const demo = await open("tally");
    demo.key("gain", 0, 0);
    demo.key("gain", 10, 2);
    demo.key("tint", 0, 1);
    demo.draw(1.5);
    expect(demo.state()).toMatchObject({ 1: 60, 3: 0.5 });
  });

  it("does not step twice when it is drawn twice", async () => {
    const demo = await open("twice");
    demo.draw(1);
    demo.draw(1);
    expect(demo.stepsTaken()).toBe(WARMUP + 60);
  });

  it("seeks anywhere in what was played in under 60 steps", async () => {
    const demo = await open("tally");
    const frames = Array.from({ length: 100 }, (_, index) => demo.draw(index * 0.31));
    for (let seek = 0; seek < 100; seek++) {
      const [index, before] = [(seek * 37) % 100, demo.stepsTaken()];
      expect(demo.draw(index * 0.31)).toBe(frames[index]);
      expect(demo.stepsTaken() - before).toBeLessThan(60);
    }
  });

  it("recovers from a step that failed half done", async () => {
    const demo = await open("tally");
    demo.key("gain", 0, 1);
    demo.key("gain", 15, -1);
    expect(demo.attempt(2).problems[0]?.message).toBe("negative gain");
    demo.track("gain").delete(15);
    expect(demo.draw(2)).toBe((await open("tally")).draw(2));
    expect(demo.state()[0]).toBe(WARMUP + 120);
  });
});

describe.each([
  { name: "tally", input: "gain", value: 1, other: "tint" },
  { name: "flui2d", input: "force", value: 1, other: "exposure" },
  { name: "flui2d", input: "speed", value: 0.125, other: "ink1.r" },
])("editing $name's $input", ({ name, input, value, other }) => {
  async function keyed() {
    const demo = await open(name);
    demo.key(input, 0, value);
    return demo;
  }

  it("gives the frame of a fresh start, and drops only the checkpoints after the key", async () => {
    const [edited, fresh] = [await keyed(), await keyed()];
    const before = edited.draw(3.2);
    expect(edited.checkpoints()).toEqual([60, 120, 180]);
    for (const demo of [edited, fresh]) demo.key(input, 25, 3 * value);
    edited.draw(2.1);
    expect(edited.checkpoints()).toEqual([60, 120]);
    expect(edited.draw(3.2)).toBe(fresh.draw(3.2));
    expect(edited.draw(3.2)).not.toBe(before);
  });

  it("drops nothing for a tap that is no input, a key that changes no value, or one still to come", async () => {
    const demo = await keyed();
    const before = demo.draw(1.2);
    const steps = demo.stepsTaken();
    demo.key(input, 5, value);
    demo.key(input, 13, 3 * value);
    expect(demo.draw(1.2)).toBe(before);
    demo.key(other, 0, 0.25);
    expect(demo.draw(1.2)).not.toBe(before);
    expect(demo.stepsTaken()).toBe(steps);
    expect(demo.checkpoints()).toEqual([60]);
  });
});

describe("what else changes inputs", () => {
  it("a later key that bends the curve before it", async () => {
    const demo = await open("tally");
    demo.key("gain", 20, 1, 1);
    demo.draw(4);
    demo.key("gain", 90, 2);
    demo.draw(0);
    expect(demo.checkpoints()).toEqual([60, 120]);
  });

  it("an override, and its release", async () => {
    const demo = await open("tally");
    const before = demo.draw(2);
    const pipe = demo.stage.stream.pipes.get("/test/tally/gain")!;
    demo.stage.stream.override(pipe, 3, 2);
    expect(demo.draw(2)).toBe((await open("tally(gain=3)")).draw(2));
    demo.stage.stream.override(pipe, undefined, 2);
    expect(demo.draw(2)).toBe(before);
  });

  it("the tempo, under a signal", async () => {
    const settings = "tally(gain=saw(beats=4, min=0, max=9))";
    const [edited, fresh] = [await open(settings), await open(settings)];
    const before = edited.draw(2);
    for (const { stage } of [edited, fresh]) stage.stream.environment = { ...stage.stream.environment, bpm: 90 };
    expect(edited.draw(2)).toBe(fresh.draw(2));
    expect(edited.draw(2)).not.toBe(before);
  });

  it("is not looked for after an unrelated edit", async () => {
    const demo = await open("tally");
    demo.key("gain", 0, 1);
    demo.draw(10);
    const track = demo.track("gain");
    const valueAt = track.valueAt.bind(track);
    const rows: number[] = [];
    track.valueAt = (row) => valueAt(rows[rows.push(row) - 1]!);
    demo.key("tint", 0, 1);
    demo.draw(10);
    expect(rows).toEqual([100]);
  });
});

describe("spans", () => {
  it("runs only while it is shown, with its rates on its own clock", async () => {
    const demo = await open("tally");
    demo.show({ from: 2, to: 3 }, { from: 10, to: 12 });
    const stepsAt = (time: number) => demo.draw(time) && demo.state()[0]! - WARMUP;
    expect([0, 2, 2.5, 3, 9, 11, 50].map(stepsAt)).toEqual([0, 0, 30, 60, 60, 120, 180]);
    expect(demo.state()[2]).toBeCloseTo((WARMUP + 179) / 60, 5);
  });

  it("samples taps at the times at which it is shown", async () => {
    const demo = await open("tally");
    demo.show({ from: 2, to: 3 }, { from: 10, to: 12 });
    demo.key("gain", 0, 0);
    demo.key("gain", 50, 100);
    demo.key("gain", 100, 1);
    demo.draw(11);
    expect(demo.state()[1]).toBe(60);
    demo.show({ from: 2, to: 3 }, { from: 9, to: 12 });
    demo.draw(10);
    expect(demo.state()[1]).toBe(6000);
  });

  it("keeps its frames and checkpoints when its scene is moved", async () => {
    const demo = await open("tally");
    demo.show({ from: 1, to: 9 });
    const before = demo.draw(4);
    demo.show({ from: 21, to: 29 });
    expect(demo.draw(24)).toBe(before);
    expect(demo.stepsTaken()).toBe(WARMUP + 180);
  });
});

describe("the memory budget", () => {
  it("holds, with the checkpoints spread evenly, and frames stay exact", async () => {
    const demo = await open("tally", { checkpointBytes: 10 * STATE_BYTES });
    const frames = Array.from({ length: 101 }, (_, second) => {
      const frame = demo.draw(second);
      expect(demo.stage.checkpoints.bytes).toBeLessThanOrEqual(10 * STATE_BYTES);
      return frame;
    });
    const kept = demo.checkpoints();
    expect(kept).toHaveLength(10);
    expect(Math.max(...kept.map((steps, index) => steps - (kept[index - 1] ?? 0)))).toBeLessThanOrEqual(2 * 600);
    for (const second of [3, 77, 41, 100, 0]) expect(demo.draw(second)).toBe(frames[second]);
  });

  it("is shared by all simulations, and given back when they go", async () => {
    const demo = await open("compose(layers=[tally, tally, submit])", { checkpointBytes: 70_000 });
    demo.draw(12);
    expect(demo.stage.checkpoints.bytes).toBeGreaterThan(30_000);
    expect(demo.stage.checkpoints.bytes).toBeLessThanOrEqual(70_000);
    demo.root.destroy();
    expect(demo.stage.checkpoints.bytes).toBe(0);
  });

  it("may be too small for any checkpoint", async () => {
    const demo = await open("tally", { checkpointBytes: 0 });
    const early = demo.draw(2);
    demo.draw(5);
    expect(demo.draw(2)).toBe(early);
    expect(demo.checkpoints()).toEqual([]);
  });
});

describe("catching up", () => {
  it.each(["tally", "submit"])("spreads %s over frames, and ends at the exact frame", async (name) => {
    const demo = await open(name);
    const progress = [demo.attempt(2, 0).progress];
    while (progress.at(-1)! < 1) progress.push(demo.attempt(2, 0).progress);
    expect(progress.length).toBeGreaterThan(5);
    expect(progress).toEqual([...new Set(progress)].sort((a, b) => a - b));
    expect(digest(demo.picture.pixels)).toBe((await open(name)).draw(2));
  });

  it("gains on playback however late it is", async () => {
    const demo = await open("tally");
    let frame = 300;
    while (demo.attempt(frame / 30, 0).progress < 1 && frame < 600) frame++;
    expect(frame).toBeLessThan(400);
    expect(digest(demo.picture.pixels)).toBe((await open("tally")).draw(frame / 30));
  });
});
