import { joinShards } from "../export/join-shards.ts";
import { interruptionSignal } from "./interruption.ts";
import { loadDemo } from "./production.ts";
import { report } from "./report.ts";

export async function join(out: string, parts: string[], options: { demo?: string }): Promise<void> {
  const music = options.demo === undefined ? undefined : (await loadDemo(options.demo, {})).demo.settings.music;
  const { frames } = await joinShards({ out, parts, music, report, signal: interruptionSignal() });
  report(`Joined ${frames} frames into ${out}.`);
}
