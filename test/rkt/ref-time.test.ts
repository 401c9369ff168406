import { defineModule } from "tapline";
import { expect, it, onTestFinished } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { Stage } from "../../src/module/stage.ts";
import { resolveScene } from "../../src/rkt/demo/demo.ts";
import { Sequencer } from "../../src/rkt/sequencer.ts";
import { describeReplays } from "../../src/scenes/server/describe-replays.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { tracksOf } from "../support/fake-editor.ts";
import { digest, drawOnce, sharedRenderer } from "../support/rig.ts";
import { tapline } from "../support/tapline.ts";

let stepsTaken = 0;
const clock = defineModule({
  name: "clock",
  description: "Shows its steps in the low 12 bits, and its time in 60ths in the next",
  params: {},
  create: (context) => context.state.ints(1),
  simulation: {
    step(_step, _values, steps) {
      steps[0]!++;
      stepsTaken++;
    },
  },
  draw: (frame, _values, steps) =>
    frame.paint(({ pixels }) => pixels.fill(steps[0]! | (Math.round(frame.time * 60) << 12))),
});
const catalog = createCatalog([...builtinModules, clock]);

/** A demo with a row to the second, drawn as `render` does: with no checkpoints. */
async function open(scenes: string[], keys: Parameters<typeof tracksOf>[0]) {
  const renderer = await sharedRenderer();
  const stage = new Stage({ renderer, catalog, assets: folderAssets("."), seed: 1, report() {}, checkpointBytes: 0 });
  const sequencer = new Sequencer(stage, tracksOf(keys), { bpm: 60, rpb: 1 });
  sequencer.setScenes(new Map(scenes.map((text, at) => [at, resolveScene(text, at, catalog)])));
  const picture = renderer.createPicture({ width: 64, height: 18 });
  onTestFinished(() => {
    sequencer.setScenes(new Map());
    renderer.releasePicture(picture);
  });
  const draw = async (time: number) => {
    await stage.drawExactly(picture, time, sequencer.record);
    return new Uint8Array(picture.pixels);
  };
  /** The seconds that the clock has run and the time that it shows, at a column. */
  const read = async (time: number, x = 0) => {
    const pixel = new Uint32Array((await draw(time)).buffer)[x]!;
    return [(pixel & 0xfff) / 60, ((pixel >> 12) & 0xfff) / 60];
  };
  return { stage, sequencer, picture, draw, read };
}

const SHOWN_FROM_TEN = {
  "/scene": [
    [0, 2],
    [10, 0],
    [14, 2],
    [20, 1],
    [24, 2],
  ] as [number, number][],
};

it.each([
  ["offset=-10", 21, [1, 11]],
  ["offset=-10", 23.5, [3.5, 13.5]],
  ["offset=34, speed=-1", 21, [3, 13]],
  ["speed=0.5", 23, [1.5, 11.5]],
  ["offset=-5", 21, [6, 16]],
  ["offset=2", 21, [7, 23]],
  ["offset=12, speed=0", 22, [2, 12]],
])("ref(%s) at %d s shows a simulation that has run for, and a time of, %j", async (timing, time, wanted) => {
  const { read } = await open(["clock", `ref(scene=0, ${timing})`, "blank"], SHOWN_FROM_TEN);
  expect(await read(time)).toEqual(wanted);
  expect(await read(12)).toEqual([2, 12]);
});

it("a scene that only a ref shows has run up to the time at which it is joined", async () => {
  const keys = {
    "/scene": [
      [0, 2],
      [20, 1],
    ] as [number, number][],
  };
  expect(await (await open(["clock", "ref(scene=0, offset=-15)", "blank"], keys)).read(20)).toEqual([5, 5]);
  expect(await (await open(["clock", "ref(scene=0, offset=3)", "blank"], keys)).read(20)).toEqual([3, 23]);
});

it("keys on offset jump, keys on speed do not, and refs nest", async () => {
  const { read } = await open(["clock", "ref(scene=0)", "ref(scene=1, speed=2)"], {
    "/scene": [
      [0, 1],
      [9, 2],
      [10, 99999],
    ],
    "/scenes/[1]/ref:offset": [
      [0, 0],
      [2, -1],
    ],
    "/scenes/[1]/ref:speed": [
      [0, 1],
      [4, 0.5],
      [6, -1],
      [8, 0.25],
    ],
  });
  const times = [];
  for (const time of [1, 2, 4, 5, 7, 9]) times.push((await read(time))[1]);
  expect(times).toEqual([1, 1, 3, 3.5, 3, 4.5]);
  expect(await read(9)).toEqual([4.5, 4.5]);
});

it("one simulation at two times takes a step a frame for each, and in reverse a few", async () => {
  const tiles = "montage(tiles=[ref(scene=0), ref(scene=0, offset=20, speed=-1)])";
  const { read } = await open(["clock", tiles], {
    "/scene": [
      [0, 1],
      [10, 99999],
    ],
  });
  await read(0);
  await read(1 / 60);
  stepsTaken = 0;
  for (let frame = 2; frame < 302; frame++) {
    expect([(await read(frame / 60))[0], (await read(frame / 60, 63))[0]]).toEqual([frame / 60, (1200 - frame) / 60]);
  }
  expect(stepsTaken / 300).toBeLessThan(5);
});

it("a catch-up in slices ends where a simulation is wanted at two times", async () => {
  const tiles = "montage(tiles=[ref(scene=0, offset=9), ref(scene=0, offset=4)])";
  const { stage, sequencer, picture, read } = await open(["clock", tiles], { "/scene": [[0, 1]] });
  let slices = 0;
  while (stage.draw(picture, 1, sequencer.record, { budget: 0 }).progress < 1) expect(++slices).toBeLessThan(60);
  expect([await read(1), await read(1, 63)]).toEqual([
    [10, 10],
    [5, 5],
  ]);
});

it("the timeline says which times of which scene a ref plays", async () => {
  const tiles = "montage(tiles=[ref(scene=0, speed=0.5), ref(scene=2), ref(scene=0, offset=34, speed=-1)])";
  const { sequencer } = await open(["clock", tiles, "blank"], SHOWN_FROM_TEN);
  expect(describeReplays(sequencer)).toMatchObject([
    { at: 20, slot: 0, from: 10, to: 12 },
    { at: 20, slot: 0, from: 14, to: 10 },
  ]);
});

it("check warns of a ref that never reaches its target's start", async () => {
  const checked = async (timing: string) => {
    const yaml = `bpm: 60\nrpb: 1\nbase: demo.rocket\nscenes:\n  0: drizzle\n  1: ref(scene=0, ${timing})\n`;
    const keys = rocketDocument({
      "/scene": [
        [0, 0],
        [4, 1],
        [8, 99999],
      ],
    });
    return (await tapline(["check", "demo.yaml"], { cwd: folderWith({ "demo.yaml": yaml, "demo.rocket": keys }) }))
      .stdout;
  };
  expect(await checked("speed=-1")).toMatch(
    /:6: warning: \/scenes\/\[1\]\/ref: it draws scene "0" from -4 s.* by 4 or more/,
  );
  expect(await checked("speed=-1, offset=8")).toContain("No problems.");
});

const everyModule = builtinModules
  .filter(({ name }) => name !== "ref" && name !== "pre")
  .map(({ name, example }) => example ?? name);

it.each(everyModule)(
  "%s is the same at two times in one frame as at each alone, and can be drawn before 0",
  async (module) => {
    const tiles = "montage(tiles=[ref(scene=0), ref(scene=0, offset=0.2)])";
    const halves = ["ref(scene=0), blank", "blank, ref(scene=0, offset=0.2)"].map((half) => `montage(tiles=[${half}])`);
    const keys = { "/scene": [[0, 1]] as [number, number][] };
    const both = await (await open([module, tiles], keys)).draw(0.1);
    const [left, right] = [
      await (await open([module, halves[0]!], keys)).draw(0.1),
      await (await open([module, halves[1]!], keys)).draw(0.1),
    ];
    expect(digest(both)).toBe(digest(left.map((byte, at) => byte | right[at]!)));
    await (await open([module, "ref(scene=0, speed=-1)"], keys)).draw(7.3);
  },
);

it("limits the times at which one frame draws a module", async () => {
  const refs = Array.from(
    { length: 64 },
    (_, index) => `ref(path=/module/compose/layers/[0]/plasma, offset=${index + 1})`,
  );
  await expect(drawOnce(`compose(layers=[plasma, ${refs}])`, 0)).rejects.toThrow("limit of 64 times");
});
