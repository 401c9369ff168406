import { LiveSession } from "../session/live-session.ts";
import type { LiveOptions } from "./options.ts";
import { loadDemo, OFFLINE } from "./production.ts";

export async function play(path: string, options: LiveOptions): Promise<void> {
  const session = await LiveSession.open(await loadDemo(path, options, OFFLINE), options);
  await session.run();
}
