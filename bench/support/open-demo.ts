import { decodeMusic } from "../../src/audio/decode-music.ts";
import { createRenderer } from "../../src/render/create-renderer.ts";
import type { Picture } from "../../src/render/picture.ts";
import type { Sequencer } from "../../src/rkt/sequencer.ts";
import { createStage, listenTo, openShow } from "../../src/session/open-show.ts";
import { loadDemo, OFFLINE } from "../../src/session/production.ts";
import { warmUpQuietly } from "../../src/threads/v8-tuning.ts";

/** A stretch in which one scene is shown, in frames at 60 a second. */
export interface SceneFrames {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A demo at 1920x1080, warmed up as the player does it. */
export async function openDemo(path: string, threads?: number): Promise<{ sequencer: Sequencer; picture: Picture }> {
  const production = await loadDemo(path, {}, OFFLINE);
  const renderer = createRenderer(threads);
  const stage = createStage(production, renderer);
  const sequencer = (await openShow(production, stage)) as Sequencer;
  const { music } = production.demo.settings;
  if (music) await listenTo(stage, await decodeMusic(music.path), music.offset);
  const picture = renderer.createPicture({ width: 1920, height: 1080 });
  await warmUpQuietly(() => sequencer.warmUp(picture));
  return { sequencer, picture };
}

export function framesOf(sequencer: Sequencer): SceneFrames[] {
  const frameAt = (row: number): number => Math.ceil(60 * sequencer.secondsAt(row));
  return sequencer.spans
    .filter(({ slot, to }) => Number.isFinite(to) && sequencer.scenes.has(slot))
    .map(({ slot, from, to }) => ({
      name: sequencer.scenes.get(slot)?.setup.label ?? `[${slot}]`,
      from: frameAt(from),
      to: frameAt(to),
    }));
}
