import { type JoinRequest, joinShards } from "../export/join-shards.ts";
import { createRenderer } from "../render/create-renderer.ts";
import { createStage, openShow } from "../session/open-show.ts";
import { loadDemo, OFFLINE, soundtrackOf } from "../session/production.ts";
import { report } from "../support/report.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { interruptionSignal } from "./interruption.ts";

export async function join(out: string, parts: string[], options: { demo?: string }): Promise<void> {
  const demo = options.demo === undefined ? {} : await readDemo(options.demo);
  const { frames } = await joinShards({ out, parts, ...demo, report, signal: interruptionSignal() });
  report(`Joined ${frames} frames into ${out}.`);
}

async function readDemo(path: string): Promise<Pick<JoinRequest, "music" | "fingerprint">> {
  const production = await loadDemo(path, {}, OFFLINE);
  const show = await openShow(production, createStage(production, createRenderer(1), 0));
  return { music: soundtrackOf(production), fingerprint: await fingerprintOf(production, show) };
}
