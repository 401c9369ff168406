// Every frame of a demo at 1920x1080, drawn as the player draws it: warmed up, then in order with checkpoints.
import { setImmediate } from "node:timers/promises";
import { decodeMusic } from "../src/audio/decode-music.ts";
import { createStage, listenTo, openShow } from "../src/cli/open-show.ts";
import { loadDemo, OFFLINE } from "../src/cli/production.ts";
import { createRenderer } from "../src/render/create-renderer.ts";
import type { Sequencer } from "../src/rkt/sequencer.ts";
import { packagePath } from "../src/support/package-path.ts";
import { header, median, row } from "./support/statistics.ts";

const production = await loadDemo(process.argv[2] ?? packagePath("demos", "first-light"), {}, OFFLINE);
const renderer = createRenderer();
const stage = createStage(production, renderer);
const sequencer = (await openShow(production, stage)) as Sequencer;
const { music } = production.demo.settings;
if (music) await listenTo(stage, await decodeMusic(music.path), music.offset);
const picture = renderer.createPicture({ width: 1920, height: 1080 });
await sequencer.warmUp(picture);

const times = new Map<number, number[]>();
for (let frame = 0; frame / 60 < (sequencer.end ?? 0); frame++) {
  const start = performance.now();
  stage.draw(picture, frame / 60, sequencer.script);
  // Collections that the event loop has put off count too.
  await setImmediate();
  const slot = sequencer.slotAt(frame / 60);
  const list = times.get(slot) ?? [];
  list.push(performance.now() - start);
  times.set(slot, list);
}

console.log(header("Scene", "Frames", "Median ms", "First ms", "Worst ms", "Worst over median", "Frames over twice"));
for (const [slot, list] of times) {
  const [usual, worst] = [median(list), Math.max(...list)];
  const figures = [usual, list[0] ?? 0, worst, worst / usual].map((figure) => figure.toFixed(1));
  const late = list.filter((time) => time > 2 * usual).length;
  console.log(row(sequencer.scenes.get(slot)?.setup.label ?? slot, list.length, ...figures, late));
}
