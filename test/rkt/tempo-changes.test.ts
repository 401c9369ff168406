import { defineModule, param } from "tapline";
import { expect, test } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { tempoOf } from "../../rocket/tempo.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { Stage } from "../../src/module/stage.ts";
import { demoFromEntries, demoFromFile, resolveScene } from "../../src/rkt/demo/demo.ts";
import { parseDemoFile } from "../../src/rkt/demo/demo-file.ts";
import { Sequencer } from "../../src/rkt/sequencer.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { asCall } from "../../src/settings/parse.ts";
import { printSetup } from "../../src/settings/print.ts";
import { text } from "../../src/settings/syntax.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, tracksOf } from "../support/fake-editor.ts";
import { sharedRenderer } from "../support/rig.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";

let seen: Record<string, number> = {};
const watcher = defineModule({
  name: "watcher",
  description: "Notes what it is given",
  params: {
    wave: param.float("A signal", {}),
    own: param.float("Its automation", { auto: ({ beat }) => beat }),
    speed: param.rate("A keyed rate", {}),
  },
  create: (context) => context.state.floats(1),
  simulation: {
    inputs: ["wave"],
    step(_step, { wave }, sum) {
      sum[0]! += wave;
    },
  },
  draw(frame, { wave, own, speed }, sum) {
    seen = { beat: frame.beat, wave, own, phase: speed.phase, sum: sum[0]! };
  },
});
const catalog = createCatalog([...builtinModules, watcher]);
/** Four rows a second for two seconds, and then eight. */
const TEMPO = tempoOf({ 0: 60, 8: 120 }, 4);

async function open(tempo = TEMPO) {
  const renderer = await sharedRenderer();
  const stage = new Stage({ renderer, catalog, assets: folderAssets("."), seed: 1, report: () => {} });
  const keys = tracksOf({
    "/scenes/[0]/watcher:speed": [
      [0, 0, 1],
      [16, 16],
    ],
  });
  const sequencer = new Sequencer(stage, keys, tempo);
  sequencer.setScenes(new Map([[0, resolveScene("watcher(wave=saw(beats=8))", 0, catalog)]]));
  const picture = renderer.createPicture({ width: 1, height: 1 });
  const at = async (time: number) => {
    await stage.drawExactly(picture, time, sequencer.record);
    return seen;
  };
  return { sequencer, at, speed: keys.get("/scenes/[0]/watcher:speed") };
}

test("beats, signals, automation and rates follow the tempo", async () => {
  const { at, speed } = await open();
  expect(await at(1)).toMatchObject({ beat: 1, own: 1, wave: 1 / 8, phase: 2 });
  // The rate has a mean of 4 for two seconds, and then of 12 for one.
  expect(await at(3)).toMatchObject({ beat: 4, own: 4, wave: 4 / 8, phase: 20 });
  speed.replace([{ row: 0, value: 3, type: 0 }]);
  expect(await at(3)).toMatchObject({ phase: 9 });
});

test("a simulation forgets the steps that another tempo changes", async () => {
  const edited = await open(tempoOf(60, 4));
  const before = await edited.at(4);
  edited.sequencer.tempo = TEMPO;
  const after = await edited.at(4);
  expect(after.sum).toBeGreaterThan(before.sum!);
  expect(after).toEqual(await (await open()).at(4));
});

const demoOf = (source: string) => demoFromFile(parseDemoFile(`rpb: 4\n${source}`, "demo.yaml"), catalog, []);

test.each([
  "bpm: {0: 60, 8: 120}",
  "bpm:\n  8: 120 # faster\n  0: 60.0",
  "bpm: '{0: 60, 8: 120}'",
  "bpm: {0:60, 8:120,}",
  'bpm: {"0": 60, "8": 120}',
])("%j is read, and printed as settings that read the same", (source) => {
  const demo = demoOf(source);
  expect(demo.settings.tempo).toEqual(TEMPO);
  for (const printed of [printSetup(demo.setup), "rkt(bpm={0: 60, 8: 120}, rpb=4)", "rkt,bpm={0:60\\,8:120},rpb=4"]) {
    expect(demoFromEntries(asCall(text(printed), "").entries, catalog, [], ".").settings.tempo).toEqual(TEMPO);
  }
});

test.each([
  ["{8: 120}", "there is no tempo for the start"],
  ["{}", "there is no tempo for the start"],
  ["{0: 60, 8: 0}", "0 at row 8 is too small"],
  ["{0: 60, 8: fast}", '"fast" is not a number'],
  ["{0: 60, 8.5: 90}", "a tempo cannot start at row 8.5"],
  ["{0: 60, -8: 90}", "a tempo cannot start at row -8"],
  ["{0: 60, 0: 90}", "row 0 is given twice"],
  ["{0: 127,5}", '"5" is not ROW: BPM'],
])("bpm: %s is refused", (bpm, message) => {
  expect(() => demoOf(`bpm: ${bpm}`)).toThrow(`demo.yaml:2: bpm: ${message}`);
});

test("--set changes the tempo of the cuts", async () => {
  const cuts = rocketDocument({
    "/scene": [
      [0, 0],
      [16, 99999],
    ],
  });
  const cwd = folderWith({ "demo.yaml": "rpb: 4\nbase: demo.rocket\nscenes: [blank]\n", "demo.rocket": cuts });
  const { stdout } = await tapline(["check", "demo.yaml", "--set", "bpm={0: 60, 8: 120}"], { cwd });
  expect(stdout).toContain("60 bpm, then 120 from row 8, 4 rows a beat");
  expect(stdout).toContain("0:00.000-0:03.000");
});

test("an editor's cursor follows the tempo both ways", async () => {
  const editor = await FakeEditor.start({ keys: {} });
  const cwd = folderWith({ "demo.yaml": "bpm: {0: 1, 8: 600}\nrpb: 4\nlisten: off\nscenes: [blank]\n" });
  const flags = [`--set=port=${editor.port}`, "--video=mem,size=2x2,fps=30", "--audio=mem", "--print-pipes"];
  const demo = new TaplineProcess(["edit", "demo.yaml", ...flags], { cwd });
  await editor.waitForRequests("/scene");
  editor.setKey("/scenes/[0]/blank:color.g", 0, 0, 1);
  editor.setKey("/scenes/[0]/blank:color.g", 96, 1);
  editor.seek(48);
  await demo.waitFor(/Pipes at 121\.000 s/);
  editor.rows.length = 0;
  editor.pause(false);
  // At the first tempo, ten rows would take minutes.
  await eventually(() => expect(editor.rows.at(-1)).toBeGreaterThan(58));
  expect(editor.rows[0]).toBeGreaterThanOrEqual(48);
});
