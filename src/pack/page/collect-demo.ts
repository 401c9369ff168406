import { folderAssets } from "../../assets/folder-assets.ts";
import { measureLevels } from "../../audio/levels.ts";
import type { Music } from "../../audio/music.ts";
import type { PackedDemo } from "../../browser/packed-demo.ts";
import { type RecordedAssets, recordAssets } from "../../browser/recorded-assets.ts";
import type { Module } from "../../module/define-module.ts";
import { drawEachAlone } from "../../module/draw-each-alone.ts";
import { reachableFrom } from "../../module/links.ts";
import { Stage } from "../../module/stage.ts";
import { createRenderer } from "../../render/create-renderer.ts";
import { spawningPrefixes, trackUse } from "../../rkt/check/spawned.ts";
import { clipsOnShow } from "../../rkt/clip-frames.ts";
import { Sequencer } from "../../rkt/sequencer.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { nestedSetups, type Setup, usesMusic } from "../../settings/setup.ts";
import { packClips } from "../pack-clips.ts";
import type { Release } from "../stage-demo.ts";
import { collectShaders } from "./collect-shaders.ts";

export interface PageRelease extends Pick<Release, "title" | "seed" | "demo" | "tracks"> {
  readonly catalog: Catalog;
}

/** How often the timeline is looked at for modules that are made as it plays. */
const LOOKS_A_SECOND = 30;
const SMALL = { width: 32, height: 18 };

/** A demo as plain data, with the modules that it needs. Scenes that are never shown stay out. */
export async function collectDemo(
  release: PageRelease,
  music: Music | undefined,
  signal?: AbortSignal,
): Promise<{ demo: PackedDemo; modules: Module[]; end: number | undefined }> {
  const { demo, seed, catalog, tracks } = release;
  const { tempo } = demo.settings;
  const assets: RecordedAssets = {};
  const stage = new Stage({
    ...{ catalog, seed, renderer: createRenderer(1), checkpointBytes: 0, report: () => {} },
    assets: recordAssets(folderAssets(demo.folder), assets),
  });
  const sequencer = new Sequencer(stage, tracks.clone(), tempo);
  sequencer.setScenes(demo.scenes);
  const scenes = scenesOnShow(sequencer);
  sequencer.setScenes(scenes);

  const picture = stage.renderer.createPicture(SMALL);
  for (const scene of sequencer.scenes.values()) await drawEachAlone(stage, scene, picture, 0);
  const spawns = spawningPrefixes(sequencer).length > 0;
  for (let look = 0; spawns && look < (sequencer.end ?? 0) * LOOKS_A_SECOND; look++) {
    while (stage.draw(picture, look / LOOKS_A_SECOND, sequencer.record, { budget: 0 }).loading) await stage.loaded();
  }

  const isUsed = trackUse(sequencer);
  const keyed = [...tracks].filter(({ name, size }) => size > 0 && isUsed(name));
  const listens = music && [...scenes.values()].some(usesMusic);
  return {
    // What a module picks at random depends on the whole catalog.
    modules: (spawns ? catalog.all() : [...new Set([...scenes.values()].flatMap(modulesOf))]) as Module[],
    end: sequencer.end,
    demo: {
      ...{ seed, tempo, assets },
      scenes: [...scenes].map(([slot, setup]) => [slot, printSetup(setup)]),
      tracks: keyed.map((track) => {
        return [track.name, Float64Array.from(track.keys().flatMap(({ row, value, type }) => [row, value, type]))];
      }),
      shaders: await collectShaders([...sequencer.scenes.values()], demo.folder),
      clips: await collectClips(sequencer, signal),
      levels: listens ? { curves: measureLevels(music), offset: demo.settings.music?.offset ?? 0 } : undefined,
    },
  };
}

async function collectClips(sequencer: Sequencer, signal?: AbortSignal): Promise<Record<string, Uint8Array>> {
  const clips = await clipsOnShow(sequencer);
  const parts = new Map([...clips.keys()].map((file) => [file, [] as Uint8Array[]]));
  for await (const [file, part] of packClips(clips, "page", signal)) parts.get(file)?.push(part);
  return Object.fromEntries([...parts].map(([file, all]) => [file, Buffer.concat(all)]));
}

/** The scenes that the scene track picks, the backdrops, and those that they refer to. */
function scenesOnShow({ scenes, spans }: Sequencer): Map<number, Setup> {
  const slots = new Set(spans.map(({ slot }) => slot));
  const shown = [...scenes].filter(([slot, scene]) => slots.has(slot) || scene.module.backdrop);
  const reached = new Set(shown.flatMap(([, scene]) => [...reachableFrom(scene)]));
  // A ref may name a part of a scene, even one that is made only as it plays.
  const paths = [...reached].flatMap(({ link }) => (link && "path" in link ? [`${link.path}/`] : []));
  const needed = [...scenes].filter(([, scene]) => {
    return reached.has(scene) || paths.some((path) => path.startsWith(`${scene.path}/`));
  });
  return new Map(needed.map(([slot, { setup }]) => [slot, setup]));
}

function modulesOf(setup: Setup): Module[] {
  return [setup.schema as Module, ...nestedSetups(setup).flatMap((nested) => modulesOf(nested.setup))];
}
