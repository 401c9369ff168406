import { basename, parse } from "node:path";
import { stringify } from "yaml";
import { formatDocument } from "../../rocket/format-document.ts";
import { documentOf } from "../../rocket/rocket-document.ts";
import { bpmOf } from "../../rocket/tempo.ts";
import { TrackSet } from "../../rocket/track-set.ts";
import { builtInMusicAt, type Format } from "../audio/decode-music.ts";
import { FFMPEG_SOUND } from "../audio/decode-with-ffmpeg.ts";
import { precompileModules } from "../authors/precompile.ts";
import { failedToWrite, ffmpegFailure, runFfmpeg } from "../export/ffmpeg.ts";
import { printBpm } from "../rkt/bpm-setting.ts";
import type { ShownClip } from "../rkt/clip-frames.ts";
import type { Demo } from "../rkt/demo/demo.ts";
import { DEMO_FORMAT } from "../rkt/demo/demo-file.ts";
import { printSeed } from "../rkt/demo/seed.ts";
import { printSetup } from "../settings/print.ts";
import { fileUrl, localInput } from "../support/ffmpeg-process.ts";
import type { AssetUse } from "./asset-use.ts";
import type { DrawingSize } from "./launcher.ts";
import { DATA_FOLDER, DEMO_FILE } from "./layout.ts";
import { stageAssets } from "./stage-assets.ts";
import { stageClips } from "./stage-clips.ts";
import type { Staging } from "./staging.ts";

/** A demo in which `check` has found no error. */
export interface Release {
  readonly title: string;
  readonly seed: number;
  readonly demo: Demo;
  readonly tracks: TrackSet;
  /** In seconds. */
  readonly length: number;
  readonly use: AssetUse;
  readonly clips?: ReadonlyMap<string, ShownClip>;
  readonly drawing?: DrawingSize;
}

/** Lays out the demo with all that it reads, and nothing else of its folder. Gives the format of its music. */
export async function stageDemo(release: Release, staging: Staging, signal: AbortSignal): Promise<Format | undefined> {
  const { title, seed, demo, use } = release;
  const { tempo, music } = demo.settings;
  const withClips = await stageClips(demo.scenes, release.clips ?? new Map(), staging, signal);
  const scenes = stageAssets({ ...demo, scenes: withClips }, use.paths, staging);
  const sound = music && (await stageMusic(music.path, staging, signal));
  const content = {
    ...{
      format: DEMO_FORMAT,
      title,
      seed: printSeed(seed),
      bpm: printBpm(bpmOf(tempo)),
      rpb: tempo.rpb,
      connect: "off",
    },
    base: `../${stageTracks(release, staging)}`,
    music: sound && `../${sound.name}`,
    adaptive: demo.settings.adaptive ? undefined : "off",
    music_offset: music?.offset,
    modules: (await stageModules(demo.file?.moduleFolders ?? [], staging)).map((name) => `../${name}`),
    scenes: new Map([...scenes].map(([slot, setup]) => [slot, printSetup(setup)])),
  };
  staging.write(DEMO_FILE, stringify(content, { lineWidth: 0 }));
  return sound?.format;
}

/** One document, since a base's file names may be too long, or differ only in case, where it is unpacked. */
function stageTracks({ tracks, demo }: Release, staging: Staging): string {
  const keyed = new TrackSet();
  for (const track of tracks) if (track.size > 0) keyed.get(track.name).replace(track.keys());
  const name = `${DATA_FOLDER}/tracks.rocket`;
  staging.write(name, formatDocument({ ...documentOf(keyed), ...demo.settings.tempo }));
  return name;
}

/** A release has no ffmpeg, so what only ffmpeg decodes becomes FLAC with the same samples. */
async function stageMusic(
  path: string,
  staging: Staging,
  signal: AbortSignal,
): Promise<{ name: string; format: Format }> {
  const format = (await builtInMusicAt(path, signal))?.format;
  const name = `${DATA_FOLDER}/music/${format ? basename(path) : `${parse(path).name}.flac`}`;
  if (format) {
    staging.copy(path, name);
    return { name, format };
  }
  const output = [...FFMPEG_SOUND, "-sample_fmt", "s16", "-f", "flac", fileUrl(staging.reserve(name))];
  const result = await runFfmpeg([...localInput(path), ...output], signal);
  if (result.status !== 0 || failedToWrite(result)) throw ffmpegFailure(name, result);
  return { name, format: "flac" };
}

async function stageModules(folders: readonly string[], staging: Staging): Promise<string[]> {
  const names: string[] = [];
  for (const folder of new Set(folders)) {
    const files = await precompileModules(folder);
    const name = `${DATA_FOLDER}/modules/${names.length + 1}`;
    for (const [file, code] of files) staging.write(`${name}/${file}`, code);
    if (files.size > 0) names.push(name);
  }
  return names;
}
