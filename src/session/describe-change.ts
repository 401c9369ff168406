import { isDeepStrictEqual } from "node:util";
import { isMarks } from "../../rocket/key-change.ts";
import { describeTempo } from "../rkt/describe-tempo.ts";
import type { Setup } from "../settings/setup.ts";
import { counted } from "../support/counted.ts";
import type { Change } from "./change.ts";
import type { DemoProduction } from "./production.ts";

const NEED_A_RESTART = [
  ["listen", "listen"],
  ["listenAddress", "listen_address"],
  ["listenPort", "listen_port"],
  ["webPort", "web_port"],
] as const;

function listScenes(slots: readonly number[]): string[] {
  return slots.length === 0 ? [] : [`${slots.length > 1 ? "scenes" : "scene"} ${slots.join(", ")}`];
}

/** What a change concerns, as in "scene 3 and 4 keys". */
export function describeChange({ scenes, settings, keys }: Change): string {
  const tracks = keys.filter(({ track }) => !isMarks(track));
  const count = tracks.reduce((sum, { removed, added }) => sum + Math.max(removed.length, added.length), 0);
  const parts = [
    ...listScenes(scenes.map(({ name }) => name)),
    ...settings.map(({ name }) => name),
    ...(count > 0 ? [counted(count, "key")] : []),
    ...(tracks.length < keys.length ? ["the markers"] : []),
  ];
  return parts.join(" and ") || "nothing";
}

/** What to tell the author when the files have given new scenes. */
export function describeReload(
  before: ReadonlyMap<number, Setup>,
  after: ReadonlyMap<number, Setup>,
  orphanedTracks: readonly string[],
): string[] {
  const slots = [...new Set([...before.keys(), ...after.keys()])].sort((a, b) => a - b);
  const lines = listScenes(slots.filter((slot) => before.get(slot) !== after.get(slot))).map((it) => `Reloaded ${it}.`);
  if (orphanedTracks.length === 0) return lines;
  return [...lines, `These tracks keep their keys, but drive nothing now: ${orphanedTracks.join(", ")}`];
}

/** What to tell the author when the demo file has given new settings. */
export function describeSettings(before: DemoProduction, after: DemoProduction): string[] {
  const [was, settings] = [before.demo.settings, after.demo.settings];
  const { tempo } = settings;
  const lines = isDeepStrictEqual(was.tempo, tempo)
    ? []
    : [`The tempo is now ${describeTempo(tempo)}, with ${tempo.rpb} rows a beat.`];
  const keys: string[] = NEED_A_RESTART.filter(([field]) => was[field] !== settings[field]).map(([, key]) => key);
  if (before.title !== after.title) keys.push("title");
  return keys.length > 0 ? [...lines, `Restart tapline for the new ${keys.join(" and ")} to take effect.`] : lines;
}
