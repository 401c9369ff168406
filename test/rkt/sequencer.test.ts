import fc from "fast-check";
import { defineModule } from "tapline";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import type { KeyType } from "../../rocket/track.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { Stage } from "../../src/module/stage.ts";
import { resolveScene } from "../../src/rkt/demo/demo.ts";
import { sceneSpans, slotAt } from "../../src/rkt/scene-spans.ts";
import { Sequencer } from "../../src/rkt/sequencer.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { type KeyTable, tracksOf } from "../support/fake-editor.ts";
import { sharedRenderer } from "../support/rig.ts";

/** Shows in its red channel how many steps it has taken. */
const counter = defineModule({
  name: "counter",
  description: "Counts its steps",
  params: {},
  create: (context) => context.state.ints(1),
  simulation: { step: (_step, _values, steps) => void steps[0]!++ },
  draw: (frame, _values, steps) => frame.clear([steps[0]! / 255, 0, 0]),
});
const catalog = createCatalog([...builtinModules, counter]);
const RED = "blank(color=#ff0000)";

/** At ten rows a second. */
async function open(scenes: Record<number, string>, keys: KeyTable) {
  const renderer = await sharedRenderer();
  const stage = new Stage({ renderer, catalog, assets: folderAssets("."), seed: 1, report: () => {} });
  const sequencer = new Sequencer(stage, tracksOf(keys), { bpm: 150, rpb: 4 });
  const setScenes = (table: Record<number, string>) =>
    sequencer.setScenes(
      new Map(Object.entries(table).map(([slot, text]) => [+slot, resolveScene(text, +slot, catalog)])),
    );
  setScenes(scenes);
  const picture = renderer.createPicture({ width: 1, height: 1 });
  const problemsAt = (time: number) =>
    stage.draw(picture, time, sequencer.record).problems.map(({ message }) => message);
  const colorAt = (time: number) => (problemsAt(time).length > 0 ? "a message" : [...picture.pixels.subarray(0, 3)]);
  return { sequencer, setScenes, colorAt, problemsAt };
}

describe("the sequencer", () => {
  it("names a track for every tap, with a colon after the scene's module", async () => {
    const { sequencer } = await open(
      { 0: "compose(layers=[noop, moire])", 2: "mixer(label=fade, a_module=none, b_module=none)" },
      {},
    );
    const names = sequencer.trackNames();
    expect(names[0]).toBe("/scene");
    expect(names).toContain("/scenes/[0]/compose:layers/[1]/moire/n_rings");
    expect(names.at(-1)).toBe("/scenes/fade/mixer:T");
  });

  it("shows the truncated scene, a message for an empty slot, and black from the end", async () => {
    const keys: KeyTable = {
      "/scene": [
        [0, 0.9],
        [10, 5.5],
        [20, 3],
        [30, 99999],
      ],
    };
    const { sequencer, colorAt, problemsAt } = await open({ 0: RED, 5: "blank(color=#00ff00)" }, keys);
    expect([0.99, 1, 3].map(colorAt)).toEqual([
      [255, 0, 0],
      [0, 255, 0],
      [0, 0, 0],
    ]);
    expect(problemsAt(2)).toEqual([expect.stringContaining("there is no scene 3")]);
    expect(sequencer.end).toBe(3);
    sequencer.pinned = 5;
    expect(colorAt(0)).toEqual([0, 255, 0]);
  });

  it("changes its revision with a key, and not otherwise", async () => {
    const { sequencer, colorAt } = await open({ 0: "blank" }, {});
    const before = sequencer.revision;
    colorAt(1);
    expect(sequencer.revision).toBe(before);
    sequencer.tracks.get("/scenes/[0]/blank:color.g").set({ row: 0, value: 1, type: 0 });
    expect(sequencer.revision).not.toBe(before);
    expect(colorAt(1)).toEqual([0, 255, 0]);
  });

  it.each(["scene=1", "scene=hero", "path=/module/rkt/scenes/hero/blank"])(
    "follows ref(%s) to a replaced scene",
    async (link) => {
      const { setScenes, colorAt, problemsAt } = await open(
        { 0: `ref(${link})`, 1: "blank(label=hero, color=#ff0000)" },
        {},
      );
      expect(colorAt(0)).toEqual([255, 0, 0]);
      setScenes({ 0: `ref(${link})`, 1: "blank(label=hero, color=#0000ff)" });
      expect(colorAt(0)).toEqual([0, 0, 255]);
      setScenes({ 0: `ref(${link})` });
      expect(problemsAt(0)).toEqual([expect.stringContaining("does not exist")]);
    },
  );

  it("draws a message for a cycle, and for refs that multiply without end", async () => {
    expect((await open({ 0: "ref(scene=1)", 1: "ref(scene=0)" }, {})).problemsAt(0)).toEqual([
      expect.stringContaining("cycle"),
    ]);
    const doubling = Array.from(
      { length: 60 },
      (_, slot) => `compose(layers=[ref(scene=${slot + 1}), ref(scene=${slot + 1})])`,
    );
    expect((await open({ ...doubling, 60: "noop" }, {})).problemsAt(0)[0]).toContain("past the limit");
  });

  it("draws a pre scene under whichever is shown", async () => {
    expect((await open({ 0: "noop", 7: `pre(module=${RED})` }, {})).colorAt(0)).toEqual([255, 0, 0]);
  });

  it("runs a simulation only while its scene is shown, directly or through refs; from 0 when pinned", async () => {
    const scenes = { 0: "noop", 1: "counter", 2: "mixer(position=0.5, a_module=ref(scene=1), b_module=ref(scene=1))" };
    const { sequencer, colorAt } = await open(scenes, {
      "/scene": [
        [0, 0],
        [10, 1],
        [15, 0],
        [30, 2],
      ],
    });
    expect([1, 1.25, 3, 3.5, 1.1].map((time) => colorAt(time)[0])).toEqual([0, 15, 30, 60, 6]);
    sequencer.tracks.get("/scene").delete(15);
    expect(colorAt(3.5)[0]).toBe(150);
    sequencer.pinned = 1;
    expect(colorAt(3.5)[0]).toBe(210);
  });

  it("gives spans that agree with the scene track on every curve", () => {
    const key = fc.tuple(
      fc.nat(60),
      fc.integer({ min: -30, max: 90 }).map((tenths) => tenths / 10),
      fc.constantFrom<KeyType>(0, 1, 2, 3),
    );
    fc.assert(
      fc.property(fc.array(key, { maxLength: 5 }), (keys) => {
        const track = tracksOf({ scene: keys }).get("scene");
        const spans = sceneSpans(track);
        for (let row = 0.013; row < 65; row += 0.37) {
          expect(spans.find(({ from, to }) => from <= row && row < to)?.slot).toBe(slotAt(track, row));
        }
      }),
      { seed: 3, numRuns: 100 },
    );
  });
});
