import fc from "fast-check";
import { type Child, defineModule, param } from "tapline";
import { expect, test } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { Stage } from "../../src/module/stage.ts";
import { resolveScene } from "../../src/rkt/demo/demo.ts";
import { Sequencer } from "../../src/rkt/sequencer.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { tracksOf } from "../support/fake-editor.ts";
import { digest, sharedRenderer } from "../support/rig.ts";

const counter = defineModule({
  name: "counter",
  description: "Shows how many steps it has taken",
  params: {},
  create: (context) => context.state.ints(1),
  simulation: { step: (_step, _values, steps) => void steps[0]!++ },
  // Like a kernel, the painter reads the state only after the whole frame has been recorded.
  draw: (frame, _values, steps) => frame.paint(({ pixels }) => pixels.fill(0x800000 + steps[0]!)),
});

const hoarder = defineModule({
  name: "hoarder",
  description: "Spawns each of its modules when its turn first comes, and keeps them all",
  params: { turns: param.setups("The modules", { default: "[]" }) },
  create: (context) => ({ context, made: new Map<number, Child>() }),
  draw(frame, { turns }, { context, made }) {
    const turn = Math.floor(frame.time / 0.35) % turns.length;
    if (!made.has(turn)) made.set(turn, context.spawn(turns[turn]!, `turn${turn}`));
    frame.draw(made.get(turn));
  },
});

const catalog = createCatalog([...builtinModules, counter, hoarder]);
const SLOTS = [0, 1, 2, 3];
const FRAMES = 24;
const FPS = 10;

const slot = fc.constantFrom(...SLOTS);
const spawnedPath = fc.constantFrom("rtv/channel/counter", "hoarder/turn1/counter", "rtv/channel/rtv/channel/counter");
const timing = fc.constantFrom(
  "offset=0.5",
  "offset=-0.7",
  "speed=0.5",
  "offset=2.5, speed=-1",
  "speed=0, offset=1",
  "offset=saw(hz=2, min=1, max=0)",
);
const { scene } = fc.letrec<{ scene: string; list: string }>((tie) => ({
  list: fc.array(tie("scene"), { minLength: 1, maxLength: 2 }).map((items) => `[${items}]`),
  scene: fc.oneof(
    { maxDepth: 3 },
    fc.constant("counter"),
    slot.map((other) => `ref(scene=${other})`),
    fc.tuple(slot, timing).map(([other, when]) => `ref(scene=${other}, ${when})`),
    fc
      .tuple(fc.constantFrom(0, 1), timing, timing)
      .map(
        ([other, ...whens]) =>
          `montage(tiles=[${whens.map((when) => `ref(scene=${other}, ${when})`)}, ref(scene=${other})])`,
      ),
    fc.tuple(slot, spawnedPath).map(([other, path]) => `ref(path=/module/rkt/scenes/[${other}]/${path})`),
    fc
      .tuple(tie("list"), fc.constantFrom(0, 0.2))
      .map(([list, snow]) => `rtv(channels=${list}, duration=0.4, snow_duration=${snow}, caption_duration=0)`),
    tie("list").map((list) => `hoarder(turns=${list})`),
    tie("list").map((list) => `montage(tiles=${list})`),
    tie("list").map((list) => `book(pages=${list}, rate=3)`),
  ),
}));
const anyDemo = fc.record({
  scenes: fc.tuple(
    fc.oneof(scene, fc.constantFrom("rtv(channels=[counter], duration=0.4)", "hoarder(turns=[blank, counter])")),
    fc.oneof(scene, fc.constant("counter")),
    scene,
    fc.tuple(scene, fc.boolean()).map(([inner, under]) => (under ? `pre(module=${inner})` : inner)),
  ),
  shown: fc.array(slot, { minLength: 6, maxLength: 6 }),
  // Any scene that is a ref has these keys on its speed, a row in five.
  speeds: fc.array(fc.constantFrom(1, 0, -1, 0.5, 3), { maxLength: 4 }),
});

/** The digests of some frames, drawn in the given order from a fresh start. */
async function render(
  demo: { scenes: string[]; shown: number[]; speeds?: number[] },
  frames: number[],
  checkpointBytes = 0,
) {
  const renderer = await sharedRenderer();
  const stage = new Stage({ renderer, catalog, assets: folderAssets("."), seed: 1, report() {}, checkpointBytes });
  const tracks = tracksOf({
    "/scene": demo.shown.map((value, index) => [4 * index, value]),
    ...Object.fromEntries(
      SLOTS.map((at) => [`/scenes/[${at}]/ref:speed`, (demo.speeds ?? []).map((speed, index) => [5 * index, speed])]),
    ),
  });
  const sequencer = new Sequencer(stage, tracks, { bpm: 150, rpb: 4 });
  sequencer.setScenes(new Map(demo.scenes.map((text, at) => [at, resolveScene(text, at, catalog)])));
  const picture = renderer.createPicture({ width: 16, height: 8 });
  const digests = frames.map((frame) => {
    const { problems } = stage.draw(picture, frame / FPS, sequencer.record);
    return `${frame}: ${digest(picture.pixels)} ${problems.map(({ message }) => message)}`;
  });
  sequencer.setScenes(new Map());
  renderer.releasePicture(picture);
  return digests;
}

test("a whole render, its shards, single frames and a scrub backwards agree, in random demos", async () => {
  const all = Array.from({ length: FRAMES }, (_, frame) => frame);
  await fc.assert(
    fc.asyncProperty(anyDemo, async (demo) => {
      const whole = await render(demo, all);
      const shards = [0, 1, 2].map((shard) => all.slice((shard * FRAMES) / 3, ((shard + 1) * FRAMES) / 3));
      for (const parts of [shards, all.map((frame) => [frame])]) {
        const drawn = [];
        for (const part of parts) drawn.push(...(await render(demo, part)));
        expect(drawn).toEqual(whole);
      }
      expect((await render(demo, all.toReversed(), 2 ** 20)).toReversed()).toEqual(whole);
    }),
    { seed: 12, numRuns: 120 },
  );
}, 120_000);

test("a simulation that a channel refers to runs during the rtv's scene", async () => {
  const shown = [0, 1, 1, 1, 1, 1];
  const throughChannel = await render({ scenes: ["rtv(channels=[ref(scene=1)])", "counter"], shown }, [9]);
  expect(throughChannel).toEqual(await render({ scenes: ["ref(scene=1)", "counter"], shown }, [9]));
});

test("a ref draws a channel that the same frame has drawn", async () => {
  const rtv = "rtv(channels=[counter], caption_duration=0)";
  const path = "/module/rkt/scenes/[0]/montage/tiles/[0]/rtv/channel/counter";
  const draw = (other: string) => render({ scenes: [`montage(tiles=[${rtv}, ${other}])`], shown: [0] }, [9]);
  expect(await draw(`ref(path=${path})`)).toEqual(await draw("counter"));
});
