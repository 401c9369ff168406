import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { isDocumentPath } from "../../rocket/read-tracks.ts";
import type { TrackSet } from "../../rocket/track-set.ts";
import { folderAssets } from "../assets/folder-assets.ts";
import type { Music } from "../audio/music.ts";
import { type Show, showModule } from "../module/show.ts";
import { Stage } from "../module/stage.ts";
import type { Renderer } from "../render/renderer.ts";
import type { RktSettings } from "../rkt/rkt-settings.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import { loadTracks } from "../rkt/tracks/load-tracks.ts";
import { InputError } from "../support/errors.ts";
import { report } from "../support/report.ts";
import type { DemoProduction, Production } from "./production.ts";

export function createStage({ demo, catalog, seed }: Production, renderer: Renderer, checkpointBytes?: number): Stage {
  const assets = folderAssets(demo?.folder ?? process.cwd());
  return new Stage({ renderer, catalog, seed, assets, report, checkpointBytes });
}

/** Mounts a production on a stage, with its tracks from the disk. It opens no socket and writes no file. */
export async function openShow(production: Production, stage: Stage): Promise<Show> {
  if (!production.demo) return showModule(stage, production.setup);
  return sequence(production, stage, await openTracks(production.demo.settings));
}

export function sequence({ demo }: Pick<DemoProduction, "demo">, stage: Stage, tracks: TrackSet): Sequencer {
  const sequencer = new Sequencer(stage, tracks, demo.settings.tempo);
  sequencer.setScenes(demo.scenes);
  return sequencer;
}

async function openTracks({ base, connect }: RktSettings): Promise<TrackSet> {
  const { tracks, found, lookedAt } = await loadTracks(base, report);
  if (found || connect) return tracks;
  const remedy = 'Check the "base" setting, or export the tracks from the editor.';
  if (isDocumentPath(base) || !existsSync(dirname(`${base}_`))) {
    throw new InputError(`The base does not exist: there are no tracks at ${lookedAt}. ${remedy}`);
  }
  report(`There are no tracks at ${lookedAt}, so scene 0 plays with no end. ${remedy}`);
  return tracks;
}

/** Feeds the `level` signal and shaders. The music is analysed when a signal first asks. */
export async function listenTo(stage: Stage, music: Music | undefined, offset: number): Promise<void> {
  const { analyzeLevels } = await import("../audio/levels.ts");
  let levels: ReturnType<typeof analyzeLevels> | undefined;
  stage.stream.environment = {
    ...stage.stream.environment,
    sound: music && { ...music, offset },
    levelAt(band, seconds): number {
      levels ??= music && analyzeLevels(music);
      return levels?.levelAt(band, seconds + offset) ?? 0;
    },
  };
}
