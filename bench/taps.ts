// The cost of reading 2,000 keyed taps through the stream, against a 1080p plasma frame.
import { builtinModules } from "../modules/index.gen.ts";
import { TrackSet } from "../rocket/track-set.ts";
import { folderAssets } from "../src/assets/folder-assets.ts";
import { Stage } from "../src/module/stage.ts";
import { createRenderer } from "../src/render/create-renderer.ts";
import { resolveScene } from "../src/rkt/demo/demo.ts";
import { Sequencer } from "../src/rkt/sequencer.ts";
import { createCatalog } from "../src/settings/catalog.ts";
import { ourMeter } from "./support/frame-rate.ts";
import { median } from "./support/statistics.ts";

const TAPS = 2000;
const FRAMES = 3000;

const catalog = createCatalog(builtinModules);
const stage = new Stage({
  renderer: createRenderer(1),
  catalog,
  assets: folderAssets("."),
  seed: 1,
  report: console.log,
});
const sequencer = new Sequencer(stage, new TrackSet(), { bpm: 125, rpb: 8 });
const scenes = new Map();
for (let slot = 0; stage.stream.pipes.size < TAPS; slot++) {
  sequencer.setScenes(scenes.set(slot, resolveScene(["plasma", "moire", "blinds"][slot % 3] ?? "", slot, catalog)));
}
for (const name of sequencer.trackNames().slice(1)) {
  sequencer.tracks
    .get(name)
    .replace(Array.from({ length: 100 }, (_, key) => ({ row: 9 * key, value: key % 7, type: 2 })));
}

const contexts = [...stage.stream.contexts.values()];
const plasma = ourMeter("plasma");
const turns = Array.from({ length: 5 }, () => {
  const start = performance.now();
  for (let frame = 0; frame < FRAMES; frame++) for (const context of contexts) context.read(frame / 60);
  return { taps: (performance.now() - start) / FRAMES, plasma: 1000 / plasma() };
});
const microseconds = (1000 * median(turns.map((turn) => turn.taps))).toFixed(0);
const share = (100 * median(turns.map((turn) => turn.taps / turn.plasma))).toFixed(1);
console.log(`${stage.stream.pipes.size} keyed taps take ${microseconds} µs a frame, ${share}% of a 1080p plasma frame`);
