import { loadDemo, OFFLINE } from "../session/production.ts";
import { openLive } from "./live.ts";
import type { LiveOptions } from "./options.ts";

export async function play(path: string, options: LiveOptions): Promise<void> {
  await (await openLive(await loadDemo(path, options, OFFLINE), options)).run();
}
