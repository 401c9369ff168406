import { shortestValue } from "../../../rocket/key-value.ts";
import type { Key, Track } from "../../../rocket/track.ts";
import { counted } from "../../support/counted.ts";
import { openSource, print } from "./track-source.ts";

const TYPE_NAMES = ["step", "linear", "smooth", "ramp"] as const;

export async function dumpTracks(source: string, { json }: { json?: boolean }): Promise<void> {
  const tracks = [...(await openSource(source)).document.tracks];
  print(json ? [`{${tracks.map(trackAsJson).join(",")}}`] : tracks.flatMap(trackAsLines));
}

function trackAsJson(track: Track): string {
  return `${JSON.stringify(track.name)}:[${track.keys().map(keyAsJson).join(",")}]`;
}

/** The float32's own value, which is the same whether a reader takes it as a double or a float. */
function keyAsJson({ row, value, type }: Key): string {
  return `[${row},${Number.isFinite(value) ? value : `"${shortestValue(value)}"`},${type}]`;
}

function trackAsLines(track: Track): string[] {
  return [
    `${track.name} (${counted(track.size, "key")})`,
    ...track
      .keys()
      .map((key) => `${String(key.row).padStart(8)}  ${shortestValue(key.value).padEnd(12)}  ${TYPE_NAMES[key.type]}`),
  ];
}
