import { LiveSession } from "./live/live-session.ts";
import type { LiveOptions } from "./options.ts";
import { loadDemo } from "./production.ts";

export async function edit(path: string, options: LiveOptions): Promise<void> {
  const session = await LiveSession.open(await loadDemo(path, options, ["connect=on"]), options);
  await session.openTable();
  await session.run();
}
