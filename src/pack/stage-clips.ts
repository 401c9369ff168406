import { appendFileSync } from "node:fs";
import { clipFileOf, type ShownClip } from "../rkt/clip-frames.ts";
import { mapFiles, type Setup, setupsIn } from "../settings/setup.ts";
import { DATA_FOLDER } from "./layout.ts";
import { packClips } from "./pack-clips.ts";
import type { Staging } from "./staging.ts";

/** A release has no ffmpeg, so it holds the frames of its clips. The scenes that it gives name those. */
export async function stageClips(
  scenes: ReadonlyMap<number, Setup>,
  clips: ReadonlyMap<string, ShownClip>,
  staging: Staging,
  signal: AbortSignal,
): Promise<Map<number, Setup>> {
  const names = new Map([...clips.keys()].map((file, index) => [file, `${DATA_FOLDER}/clips/${index + 1}.frames`]));
  for await (const [file, part] of packClips(clips, "zip", signal)) {
    appendFileSync(staging.reserve(names.get(file) as string), part);
  }
  // An image may show the same GIF, and keeps the file itself.
  const players = [...scenes.values()].flatMap(setupsIn).filter(clipFileOf);
  const params = new Set(players.map(({ params }) => params.file));
  return new Map(
    [...scenes].map(([slot, setup]) => {
      return [slot, mapFiles(setup, (path, param) => (params.has(param) ? `../${names.get(path)}` : path))];
    }),
  );
}
