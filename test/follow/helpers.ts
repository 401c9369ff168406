import { builtinModules } from "../../modules/index.gen.ts";
import { TrackSet } from "../../rocket/index.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { Stage } from "../../src/module/stage.ts";
import { resolveScene } from "../../src/rkt/demo/demo.ts";
import type { Scenes } from "../../src/rkt/follow/module-tree.ts";
import { Sequencer } from "../../src/rkt/sequencer.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { digest, sharedRenderer } from "../support/rig.ts";

export const catalog = createCatalog(builtinModules);

export function scenesOf(texts: Record<number, string>): Scenes {
  return new Map(
    Object.entries(texts).map(([slot, text]) => [Number(slot), resolveScene(text, Number(slot), catalog)]),
  );
}

/** A fresh sequencer for these scenes, as a render would have. */
export async function show(scenes: Scenes, tracks = new TrackSet()) {
  const renderer = await sharedRenderer();
  const stage = new Stage({ renderer, catalog, assets: folderAssets("."), seed: 1, report: () => {} });
  const sequencer = new Sequencer(stage, tracks, { bpm: 120, rpb: 8 });
  sequencer.setScenes(scenes);
  const frameOf = async (slot: number) => {
    sequencer.pinned = slot;
    const picture = renderer.createPicture({ width: 32, height: 18 });
    const { problems } = await stage.drawExactly(picture, 1.5, sequencer.record);
    const result = problems[0]?.message ?? digest(new Uint8Array(picture.pixels));
    renderer.releasePicture(picture);
    return result;
  };
  return { sequencer, frameOf, close: () => sequencer.setScenes(new Map()) };
}
